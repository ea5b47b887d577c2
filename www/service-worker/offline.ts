// The service worker. It keeps one whole release, so that the page and its worker always match.
// A new release has another RELEASE, which makes the browser install this script again.
export type {};
declare const self: ServiceWorkerGlobalScope;
declare const RELEASE: string;
declare const FILES: string[];
/** The files that the first load leaves out, each with its hash, unless a teacher may change it. */
declare const LATE: Record<string, string>;

// Several copies of the site may share one origin, and with it the caches.
const PREFIX = `wherefore ${self.registration.scope} `;
const CACHE = PREFIX + RELEASE;

async function install(): Promise<void> {
  const cache = await caches.open(CACHE);
  // Some hosts redirect index.html to its folder, and a redirected response may not answer a navigation.
  await cache.addAll(FILES.map((file) => new Request(file === "index.html" ? "./" : file, { cache: "no-cache" })));
}

async function forgetOtherReleases(): Promise<void> {
  const old = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await self.clients.claim();
}

const fetching = new Map<string, Promise<void>>();

/** The page and the user's first click may both ask for a file, and it is fetched once. */
async function keepLate(path: string): Promise<void> {
  const cache = await caches.open(CACHE);
  if (!fetching.has(path)) {
    const add = async (): Promise<void> => {
      if (!(await cache.match(path, { ignoreVary: true })))
        await cache.add(new Request(path, { cache: "no-cache", integrity: LATE[path] }));
    };
    fetching.set(
      path,
      add().finally(() => fetching.delete(path)),
    );
  }
  await fetching.get(path);
}

async function answer(request: Request): Promise<Response> {
  const path = request.url.slice(self.registration.scope.length).replace(/[?#].*/, "");
  // With no room in the cache, the file can still be fetched as it is.
  if (path in LATE) await keepLate(path).catch(() => {});
  const kept = await caches.match(path === "" || path === "index.html" ? "./" : `./${path}`, {
    cacheName: CACHE,
    ignoreVary: true,
  });
  // A teacher may add or change lessons on the host without a new release.
  if (kept && path.startsWith("lessons/"))
    return fetch(request, { signal: AbortSignal.timeout(2000) }).catch(() => kept);
  return kept ?? fetch(request, path in LATE ? { integrity: LATE[path], mode: "same-origin" } : undefined);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(forgetOtherReleases()));
self.addEventListener("message", (event) =>
  event.waitUntil(
    event.data === "keep the rest" ? Promise.allSettled(Object.keys(LATE).map(keepLate)) : self.skipWaiting(),
  ),
);
self.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(self.registration.scope)) {
    event.respondWith(answer(event.request));
  }
});
