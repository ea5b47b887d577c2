// Registers the service worker, and moves to a new release when there is one.

let waiting: ServiceWorker | null = null;

export function openNewRelease(): void {
  if (waiting?.state !== "installed") return location.reload();
  navigator.serviceWorker.addEventListener("controllerchange", () => location.reload());
  waiting.postMessage("take over", []);
}

async function register(onRelease: () => void): Promise<void> {
  const workers = navigator.serviceWorker;
  const registration = await workers.register("./offline.js");
  waiting = registration.waiting;
  // Someone who uses the page will want all of it offline. Someone who only looks is spared the download.
  // A release that is on its way out is left alone, since the next cannot take over while it is busy.
  const keepRest = (): void =>
    void workers.ready.then(({ active, waiting: next }) => next ?? active?.postMessage("keep the rest", []));
  if (navigator.userActivation.hasBeenActive) keepRest();
  else for (const type of ["pointerdown", "keydown"]) addEventListener(type, keepRest, { once: true });
  // Until the user has done something, a reload interrupts nothing.
  if (waiting && workers.controller) return navigator.userActivation.hasBeenActive ? onRelease() : openNewRelease();
  const watch = (): void => {
    const installing = registration.installing;
    installing?.addEventListener("statechange", () => {
      if (installing.state !== "installed" || !workers.controller) return;
      waiting = installing;
      onRelease();
    });
  };
  watch();
  registration.addEventListener("updatefound", watch);
  await registration.update();
}

export function workOffline(onRelease: () => void): void {
  // Without HTTPS, in some frames, or offline, this fails. The page works all the same.
  register(onRelease).catch(() => {});
}
