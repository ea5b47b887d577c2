// Use offline, a host that fails, and new releases of the site.
import { App, MANAGER, drop, expect, test as base, visit } from "./app.mjs";
import { serve } from "./server.mjs";

const STAMP = /wherefore-release-[0-9a-f]{16}/g;
const NEW_STAMP = `wherefore-release-${"f".repeat(16)}`;
const PORTAL = { headers: { "content-type": "text/html" }, body: "<!doctype html><h1>Log in to the Wi-Fi</h1>" };

/** A file as the next release has it. That differs only in its stamp. */
const ofNewRelease = (_name, bytes) =>
  bytes && Buffer.from(bytes.toString("latin1").replaceAll(STAMP, NEW_STAMP), "latin1");

const test = base.extend({
  /** A site whose `rewrite` a test may set at any time. */
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  host: async ({}, use) => {
    const host = { rewrite: (_name, bytes) => bytes };
    Object.assign(host, await serve((name, bytes) => host.rewrite(name, bytes)));
    await use(host);
    host.close();
  },
});

const releaseOf = (page) => page.locator('meta[name="release"]').getAttribute("content");
const cacheNames = (page) => page.evaluate(() => caches.keys());

/** Opens a file, for which the page starts another worker. */
async function expectNewWorkerToAnswer(app) {
  await drop(app, { "more.dl": "a. b. c. d :- a. d :- b. d :- c. ?- d." });
  await app.expectStatus("complete", "3 explanations");
}

test("after one visit with no click, everything works offline @firefox", async ({ page, host }) => {
  await page.addInitScript(() => delete Navigator.prototype.userActivation);
  const app = await visit(page, host, "index.html?from=mail#example=lawn");
  host.close();
  await page.goto("about:blank");
  await app.open("?week=3#lesson=cycles");
  await app.expectStatus("complete", "1 explanation.");
  await app.open("index.html#example=journeys");
  await expect(app.topicPanel).toContainText("0.9057");
  const fonts = await page.evaluate(() =>
    Promise.all([...document.fonts].map(async (font) => (await font.load()).status)),
  );
  expect(fonts).toEqual(["loaded", "loaded"]);
  await app.button("Lessons").click();
  await expect(app.button(/What a derivation is/)).toBeVisible();
});

test("cached lessons open whatever the host answers", async ({ page, host }) => {
  const app = await visit(page, host);
  const failures = [
    { status: 503, body: "Back soon" },
    { status: 404 },
    PORTAL,
    { body: PORTAL.body },
    new Promise(() => {}),
  ];
  for (const failure of failures) {
    host.rewrite = () => failure;
    await page.goto("about:blank");
    await app.open("#lesson=cycles");
    await expect(page.getByText("Step 1 of 4")).toBeVisible();
    await app.expectStatus("complete");
  }
});

test("lessons that are changed or added on the host show without a new release, and offline", async ({
  page,
  host,
}) => {
  const addLesson = (name, bytes) =>
    ({
      "lessons/index.txt": `${bytes}extra: An extra\n`,
      "lessons/extra.md": "# An extra\n\n```prolog\nrain.\n```\n\n## Only rain\n\nIt rains.\n",
    })[name] ?? bytes;
  host.rewrite = (name, bytes) => (name.startsWith("lessons/") ? addLesson(name, bytes) : bytes);
  const app = await visit(page, host);
  host.rewrite = (name, bytes) =>
    name === "lessons/cycles.md" ? String(bytes).replace("Round and round", "In circles") : bytes;
  await app.open("#lesson=cycles");
  await expect(page.locator("body")).toContainText("In circles");
  host.close();
  await page.reload();
  await expect(page.locator("body")).toContainText("In circles");
  await app.open("#lesson=extra");
  await expect(page.getByRole("heading", { name: "Only rain" })).toBeVisible();
});

test("a new release takes over, and no tab reloads or changes its worker @firefox", async ({ page, context, host }) => {
  await page.addInitScript(() => delete Navigator.prototype.userActivation);
  const app = await visit(page, host);
  await app.append("mine.");
  await app.expectStatus("complete");
  const oldRelease = await releaseOf(page);
  host.rewrite = ofNewRelease;
  const other = new App(await context.newPage(), host.url);
  await other.open("#example=journeys");
  for (const tab of [app, other]) {
    await expect(tab.alert).toContainText("A new version");
    expect(await releaseOf(tab.page)).toBe(oldRelease);
  }

  host.close();
  await other.button("Reload").click();
  await expect(other.page.locator('meta[name="release"]')).toHaveAttribute("content", NEW_STAMP);
  await expect(other.topicPanel).toContainText("0.9057");
  await page.bringToFront();
  await expect(app.editor).toContainText("mine.");
  await expectNewWorkerToAnswer(app);
  expect(await releaseOf(page)).toBe(oldRelease);
});

test("an old release's files are kept for its tabs, and deleted once there are none", async ({
  page,
  context,
  host,
}) => {
  const app = await visit(page, host);
  await app.append("mine.");
  const oldRelease = await releaseOf(page);
  host.rewrite = ofNewRelease;
  const other = new App(await context.newPage(), host.url);
  await other.open("#example=lawn");
  await other.button("Reload").click();
  await expect(other.page.locator('meta[name="release"]')).toHaveAttribute("content", NEW_STAMP);
  // The first is how a page that is still loading asks, and the second how one from before there were stamps does.
  for (const address of [`worker.js?release=${oldRelease}`, "worker.js"])
    expect(await page.evaluate(async (path) => (await fetch(path)).text(), address)).toContain(oldRelease);

  await other.page.close();
  await page.close();
  const later = new App(await context.newPage(), host.url);
  await later.open();
  await expect(later.editor).toContainText("mine.");
  await expect.poll(() => cacheNames(later.page)).toEqual([expect.stringContaining(NEW_STAMP)]);
});

test("a host that is updated during an installation leaves no mixture in the cache", async ({ page, host }) => {
  const app = await visit(page, host);
  await app.expectStatus("complete");
  const oldCaches = await cacheNames(page);
  host.rewrite = (name, bytes) => (name === "worker_bg.wasm" ? bytes : ofNewRelease(name, bytes));
  const installUpdate = () =>
    page.evaluate(async () => {
      const { installing } = await (await navigator.serviceWorker.ready).update();
      while (!["redundant", "activated"].includes(installing.state))
        await new Promise((resolve) => installing.addEventListener("statechange", resolve, { once: true }));
      return installing.state;
    });
  expect(await installUpdate()).toBe("redundant");
  expect(await cacheNames(page)).toEqual(oldCaches);
  host.rewrite = ofNewRelease;
  expect(await installUpdate()).toBe("activated");
});

test("a cache that has been deleted is filled again", async ({ page, host }) => {
  const app = await visit(page, host);
  await page.evaluate(async () => Promise.all((await caches.keys()).map((name) => caches.delete(name))));
  await page.reload();
  await expect.poll(() => page.evaluate(async () => Boolean(await caches.match("lessons/cycles.md")))).toBe(true);
  host.close();
  await page.reload();
  await app.expectStatus("complete");
});

test.describe("without a service worker", () => {
  test.beforeEach(({ page }) => page.addInitScript(() => delete Navigator.prototype.serviceWorker));

  test("a page starts workers of its own release after the host is updated", async ({ page, host }) => {
    const app = new App(page, host.url);
    await app.open();
    await app.expectStatus("complete");
    host.rewrite = ofNewRelease;
    await expectNewWorkerToAnswer(app);
    expect(
      await page
        .workers()
        .at(-1)
        .evaluate(() => self.release),
    ).toBe(await releaseOf(page));
  });

  for (const file of ["worker_bg.wasm", "worker.js"]) {
    test(`a page refuses another release's ${file}, and offers a reload`, async ({ page, host }) => {
      host.rewrite = (name, bytes) => (name === file ? ofNewRelease(name, bytes) : bytes);
      const app = new App(page, host.url);
      await app.openProgram(MANAGER);
      await app.expectStatus("error", "was updated while this page loaded");
      expect(page.workers()).toEqual([]);
      host.rewrite = ofNewRelease;
      await app.button("Reload").click();
      await app.expectStatus("complete", "2 explanations");
    });
  }

  test("a page whose own files are of two releases does not start, until a reload", async ({ page, host }) => {
    const headers = { "cache-control": "max-age=600" };
    let glueRequests = 0;
    const isOld = (name) => name === "glue.js" && glueRequests++ === 0;
    host.rewrite = (name, bytes) => ({ headers, body: isOld(name) ? bytes : ofNewRelease(name, bytes) });
    const app = new App(page, host.url);
    await app.open();
    await expect(app.alert).toContainText("glue.js is of another version");
    await expect.poll(() => page.evaluate(async () => (await fetch("glue.js")).text())).toContain(NEW_STAMP);
    await page.reload();
    await app.expectStatus("complete");
  });

  test("a worker that cannot be downloaded is named, and can be tried again", async ({ page, host }) => {
    const app = new App(page, host.url);
    host.rewrite = (name, bytes) => (name.startsWith("worker") ? PORTAL : bytes);
    await app.openProgram(MANAGER);
    await app.expectStatus("error", "could not be downloaded");
    host.rewrite = (_name, bytes) => bytes;
    await app.button("Run again").click();
    await app.expectStatus("complete", "2 explanations");
  });
});
