// The service worker. It caches one whole release and answers from that, so that the page works offline, and always
// matches its Web Worker. Lessons alone are asked of the host first, since a teacher may change them there.
export type {};
declare const self: ServiceWorkerGlobalScope;
/** A hash of the site. When it changes, so does this script, and the browser installs it again. Set by scripts/bundle.ts. */
declare const RELEASE: string;
/** The paths of the release's files. Set by scripts/bundle.ts. */
declare const FILES: string[];

// Several copies of the site may share one origin, and with it the caches.
const CACHE_PREFIX = `wherefore ${self.registration.scope} `;
const CACHE_NAME = CACHE_PREFIX + RELEASE;
/** How long the host has to send a lesson, before the cached one is used. */
const LESSON_TIMEOUT_MS = 2000;

const isLesson = (path: string): boolean => path.startsWith("lessons/");

// Some hosts redirect index.html to its folder, and a redirected response may not answer a navigation.
const cacheKey = (path: string): string => (path === "index.html" ? "./" : `./${path}`);

const freshRequest = (path: string): Request => new Request(cacheKey(path), { cache: "no-cache" });

async function cacheRelease(): Promise<void> {
  const cache = await caches.open(CACHE_NAME);
  await cache.addAll(FILES.filter((path) => !isLesson(path)).map(freshRequest));
  // A lesson that a teacher has removed must not fail the installation.
  await Promise.allSettled(FILES.filter(isLesson).map((path) => cache.add(freshRequest(path))));
}

async function replaceOtherReleases(): Promise<void> {
  const stale = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX) && name !== CACHE_NAME);
  await Promise.all(stale.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function respond(request: Request): Promise<Response> {
  const path = request.url.slice(self.registration.scope.length).replace(/[?#].*/, "");
  const cached = await caches.match(cacheKey(path), { cacheName: CACHE_NAME, ignoreVary: true });
  if (!cached) return fetch(request);
  if (isLesson(path)) return fetch(request, { signal: AbortSignal.timeout(LESSON_TIMEOUT_MS) }).catch(() => cached);
  return cached;
}

self.addEventListener("install", (event) => event.waitUntil(cacheRelease()));
self.addEventListener("activate", (event) => event.waitUntil(replaceOtherReleases()));
// The only message is the page's request, in www/glue/releases.ts, that this release take over now.
self.addEventListener("message", (event) => event.waitUntil(self.skipWaiting()));
self.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(self.registration.scope)) {
    event.respondWith(respond(event.request));
  }
});
