// Registers the service worker, and moves the page to a new release of the site when there is one.

/** The service worker of a newer release, which is installed and waits to take over. */
let waitingWorker: ServiceWorker | null = null;

/** Lets the newer release take over, and reloads the page from it. */
export function openNewRelease(): void {
  // Another tab may have let it take over already.
  if (waitingWorker?.state !== "installed") return location.reload();
  navigator.serviceWorker.addEventListener("controllerchange", () => location.reload());
  waitingWorker.postMessage("take over", []);
}

/** If a service worker is being installed, calls `onNewRelease` once it is ready to replace the current one. */
function watchInstallation({ installing }: ServiceWorkerRegistration, onNewRelease: () => void): void {
  installing?.addEventListener("statechange", () => {
    if (installing.state !== "installed" || !navigator.serviceWorker.controller) return;
    waitingWorker = installing;
    onNewRelease();
  });
}

async function register(onNewRelease: () => void): Promise<void> {
  const registration = await navigator.serviceWorker.register("./offline.js");
  waitingWorker = registration.waiting;
  if (waitingWorker && navigator.serviceWorker.controller) {
    // Until the user has done something, a reload interrupts nothing.
    if (navigator.userActivation.hasBeenActive) onNewRelease();
    else openNewRelease();
    return;
  }
  watchInstallation(registration, onNewRelease);
  registration.addEventListener("updatefound", () => watchInstallation(registration, onNewRelease));
  await registration.update();
}

/** Caches the site for use offline. `onNewRelease` is called when the page should offer to reload. */
export function workOffline(onNewRelease: () => void): void {
  // Without HTTPS, in some frames, or offline, this fails. The page works all the same.
  register(onNewRelease).catch(() => {});
}
