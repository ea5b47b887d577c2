// The lessons: the host's if it gives them promptly, and else the last that it gave.

export const LESSONS = "lessons/";
const LESSON_INDEX = `${LESSONS}index.txt`;
/** How long the host has to send a lesson, before the cached one is used. */
const TIMEOUT_MS = 2000;

/** A captive portal, and some hosts, answer any request with a page of their own and the status 200. */
const isWebPage = (response: Response, text: string): boolean =>
  Boolean(response.headers.get("content-type")?.includes("html")) || /^\s*<(!doctype|html|head|meta)/i.test(text);

/** Fetches a lesson, and caches it. Fails if what comes is no lesson. */
async function download(path: string, cache: Cache, signal?: AbortSignal): Promise<Response> {
  const response = await fetch(path, { cache: "no-cache", signal });
  const text = await response.clone().text();
  if (!response.ok || isWebPage(response, text)) throw new Error(`the host did not send ${path}`);
  await cache.put(path, response.clone());
  return response;
}

/** Caches the lessons that the host's index lists, with any that a teacher has added there. A missing one is no failure. */
export async function cacheLessons(cache: Cache): Promise<void> {
  const keep = (path: string): Promise<Response | undefined> =>
    download(path, cache).catch(async () => {
      // An earlier release may have it.
      const earlier = await caches.match(path, { ignoreVary: true });
      if (earlier) await cache.put(path, earlier.clone());
      return earlier;
    });
  const index = (await (await keep(LESSON_INDEX))?.text()) ?? "";
  const names = index.split("\n").flatMap((line) => /^([^:]+):/.exec(line)?.[1].trim() ?? []);
  await Promise.all(names.map((name) => keep(`${LESSONS}${name}.md`)));
}

export async function respondWithLesson(path: string, cache: Cache): Promise<Response> {
  const cached = await cache.match(path, { ignoreVary: true });
  if (!cached) return download(path, cache);
  return download(path, cache, AbortSignal.timeout(TIMEOUT_MS)).catch(() => cached);
}
