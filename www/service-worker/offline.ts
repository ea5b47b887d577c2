// The service worker. It caches one whole release and answers from that, so that the page works offline. Lessons alone
// are asked of the host first, since a teacher may change them there.
//
// A new release takes over as soon as it is cached. That harms no open tab: a page keeps its Web Worker's code in memory,
// and if it has yet to load that, it names its release, whose cache is kept for as long as any tab is open.
import { ANY_STAMP, STAMP, WORKER_FILES, addressOf } from "../glue/stamp";
import { LESSONS, cacheLessons, respondWithLesson } from "./lessons";

declare const self: ServiceWorkerGlobalScope;
/** The paths of the release's files, less the lessons. Set by scripts/bundle.ts, like the next. */
declare const FILES: string[];
/** Those of them that have a stamp. */
declare const STAMPED_FILES: string[];

const { scope } = self.registration;
// Several copies of the site may share one origin, and with it the caches.
const CACHE_PREFIX = `wherefore ${scope} `;
const CACHE_NAME = CACHE_PREFIX + STAMP;
const INDEX = "index.html";

const cacheKey = (path: string): string => (path === INDEX ? "./" : `./${path}`);

const findCached = (path: string, cacheName: string): Promise<Response | undefined> =>
  caches.match(cacheKey(path), { cacheName, ignoreVary: true });

/** The caches of the other releases, oldest first. */
const otherCaches = async (): Promise<string[]> =>
  (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX) && name !== CACHE_NAME);

/** Fails unless all the files are of one release. They are not if the host is being updated, or a captive portal answers. */
async function downloadRelease(): Promise<Map<string, Response>> {
  const stamps = new Set<string | undefined>();
  const download = async (path: string): Promise<[string, Response]> => {
    const response = await fetch(addressOf(path), { cache: "no-cache" });
    if (!response.ok) throw new Error(`${path}: status ${response.status}`);
    // Each body is read at once, which frees its connection for the next file.
    const body = await response.clone().blob();
    if (STAMPED_FILES.includes(path)) stamps.add(ANY_STAMP.exec(await body.text())?.[0]);
    // Some hosts redirect a page's address to one without `.html`, and a redirected response may not answer a navigation.
    return [path, response.redirected ? new Response(body, response) : response];
  };
  const files = new Map(await Promise.all(FILES.map(download)));
  if (stamps.size > 1 || stamps.has(undefined)) throw new Error("the host's files are not of one release");
  return files;
}

async function cacheRelease(): Promise<void> {
  // If the host was being updated, it has most likely finished by the second try.
  const files = await downloadRelease().catch(downloadRelease);
  const cache = await caches.open(CACHE_NAME);
  await Promise.all([...files].map(([path, response]) => cache.put(cacheKey(path), response)));
  await cacheLessons(cache);
}

/** Deletes the other releases, unless one is on its way in, or a tab besides the one that is opening may need one. */
async function deleteUnusedReleases(openingTab: string): Promise<void> {
  const names = await otherCaches();
  const tabs = await self.clients.matchAll({ includeUncontrolled: true });
  const isInUse = tabs.some(({ id, url }) => id !== openingTab && url.startsWith(scope));
  if (isInUse || self.registration.installing || self.registration.waiting) return;
  await Promise.all(names.map((name) => caches.delete(name)));
}

async function tidyCaches(openingTab: string): Promise<void> {
  await deleteUnusedReleases(openingTab);
  // Another site of the same origin may have deleted every cache but its own.
  if (!(await findCached(INDEX, CACHE_NAME))) await cacheRelease();
}

/** The cache of the release to which the asking page belongs. */
async function cacheFor(path: string, { searchParams }: URL): Promise<string> {
  const release = searchParams.get("release");
  if (release) return CACHE_PREFIX + release;
  // Only pages from before there were stamps ask for their worker without naming a release, and theirs is the oldest.
  return (WORKER_FILES.includes(path) && (await otherCaches())[0]) || CACHE_NAME;
}

async function respond(request: Request): Promise<Response> {
  const url = new URL(request.url);
  const path = (url.origin + url.pathname).slice(scope.length) || INDEX;
  if (path.startsWith(LESSONS)) return respondWithLesson(path, await caches.open(CACHE_NAME));
  return (await findCached(path, await cacheFor(path, url))) ?? (await findCached(path, CACHE_NAME)) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(cacheRelease().then(() => self.skipWaiting())));
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  // If storage fails, the host may still answer.
  event.respondWith(respond(request).catch(() => fetch(request)));
  if (request.mode === "navigate") event.waitUntil(tidyCaches(event.resultingClientId).catch(() => {}));
});
