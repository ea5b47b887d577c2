// Registers the service worker, and tells the page when that has a new release of the site. The page goes on with the
// code that it has until the user reloads it.

/** It is missing without HTTPS, and a sandboxed frame may not even look. */
function serviceWorkers(): ServiceWorkerContainer | undefined {
  try {
    return navigator.serviceWorker;
  } catch {
    return undefined;
  }
}

// This listens from the start, since a release may take over while the page's WebAssembly still loads.
const newRelease = new Promise<void>((resolve) => {
  let isControlled = Boolean(serviceWorkers()?.controller);
  serviceWorkers()?.addEventListener("controllerchange", () => {
    if (isControlled) resolve();
    isControlled = true;
  });
});

export function openNewRelease(): void {
  location.reload();
}

/** Caches the site for use offline. `onNewRelease` is called when the page should offer to reload. */
export function workOffline(onNewRelease: () => void): void {
  void newRelease.then(onNewRelease);
  const register = async (): Promise<unknown> => (await serviceWorkers()?.register("./offline.js"))?.update();
  // Offline, or where storage is blocked, this fails. The page works all the same.
  const tryToRegister = (): void => void register().catch(() => {});
  tryToRegister();
  addEventListener("online", tryToRegister);
}
