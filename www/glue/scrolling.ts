// Makes it plain that a box scrolls: many systems hide scroll bars, and a box that ends between two rows looks complete.
// It also keeps a new problem in sight. Importing this file starts both.

/** The boxes that www/styles/ lets scroll. */
const SCROLLERS =
  ".list, .topic, .step-details, .text-view, .about, .problems, .names, .rows, .cm-scroller, .menu, .rewriting-tree, .field-group.answered";
/** Less than this is only padding. */
const MIN_HIDDEN_PIXELS = 6;

/** Lists in `data-more` the sides on which a box hides content. www/styles/scrolling.css draws them. */
function markScrollers(): void {
  const boxes = [...document.querySelectorAll<HTMLElement>(SCROLLERS)];
  // All boxes are measured before any is changed, so that the page is laid out once.
  const marks = boxes.map((box) => {
    if (getComputedStyle(box).overflowY === "visible") return "";
    const hidden = {
      above: box.scrollTop,
      below: box.scrollHeight - box.clientHeight - box.scrollTop,
      left: box.scrollLeft,
      right: box.scrollWidth - box.clientWidth - box.scrollLeft,
    };
    return Object.entries(hidden)
      .flatMap(([side, pixels]) => (pixels >= MIN_HIDDEN_PIXELS ? side : []))
      .join(" ");
  });
  boxes.forEach((box, index) => {
    if ((box.dataset.more ?? "") !== marks[index]) box.dataset.more = marks[index];
  });
}

let lastProblem = "";

/** While the user types, brings a new first problem into sight. On a phone it may be just off the screen. */
function revealProblem(): void {
  const problem = document.querySelector(".problem");
  const text = problem?.textContent ?? "";
  if (text !== lastProblem && document.querySelector(".cm-focused")) problem?.scrollIntoView({ block: "nearest" });
  lastProblem = text;
}

let isScheduled = false;

function updateInNextFrame(): void {
  if (isScheduled) return;
  isScheduled = true;
  requestAnimationFrame(() => {
    isScheduled = false;
    revealProblem();
    markScrollers();
  });
}

new MutationObserver(updateInNextFrame).observe(document.body, { childList: true, characterData: true, subtree: true });
for (const type of ["scroll", "resize", "toggle", "input", "click"])
  addEventListener(type, updateInNextFrame, { capture: true, passive: true });
document.fonts.addEventListener("loadingdone", updateInNextFrame);
