// What the graph needs to know of the screen.

/**
 * Reports an element's size, and that of a `rem`, in pixels: at once, and in the frame after each change.
 * The function that it returns stops that.
 */
export function watchSize(element: Element, report: (width: number, height: number, rem: number) => void): () => void {
  const measure = () => {
    const { width, height } = element.getBoundingClientRect();
    if (width > 0 && height > 0) report(width, height, parseFloat(getComputedStyle(document.documentElement).fontSize));
  };
  // A report may change the size, which is an error while the observer is being called.
  let frame = 0;
  const observer = new ResizeObserver(() => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(measure);
  });
  observer.observe(element);
  measure();
  return () => {
    cancelAnimationFrame(frame);
    observer.disconnect();
  };
}

export const prefersReducedMotion = (): boolean => matchMedia("(prefers-reduced-motion: reduce)").matches;
