import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { App, expect, test } from "./app.mjs";
import { serve } from "./server.mjs";

const isControlled = (page) => page.evaluate(() => navigator.serviceWorker.controller !== null);

const isKept = (page, file) => page.evaluate(async (name) => Boolean(await caches.match(name)), file);

test("the first load is at most 700 kB gzipped, with all that is kept for offline use", async ({ page }) => {
  const sizes = new Map();
  const site = await serve((name, bytes) => (sizes.set(name, gzipSync(bytes).length), bytes));
  // Anything that Playwright evaluates in the page would count as the user's doing.
  await page.goto(site.url);
  await expect.poll(() => sizes.has("lessons/index.txt") && sizes.has("worker_bg.wasm")).toBe(true);
  const files = readdirSync(new URL("../../dist/", import.meta.url), { recursive: true }).filter((name) =>
    name.includes("."),
  );
  await expect
    .poll(() => files.filter((name) => !sizes.has(name) && !name.endsWith(".md")).toSorted())
    .toEqual(["assist.js", "qr.js", "whole.js", "whole_bg.wasm", "whole_loader.js"]);
  expect([...sizes.values()].reduce((sum, size) => sum + size)).toBeLessThanOrEqual(700_000);
  site.close();
});

test("after one visit it works offline", async ({ page }) => {
  const site = await serve();
  const app = new App(page, site.url);
  await app.open();
  await expect.poll(() => isControlled(page)).toBe(true);
  await app.button("Proof").click();
  for (const file of ["whole.js", "whole_bg.wasm", "whole_loader.js", "lessons/cycles.md"])
    await expect.poll(() => isKept(page, file)).toBe(true);
  site.close();
  await page.goto("about:blank");
  await app.open("#lesson=cycles");
  await app.expectStatus("complete", "1 explanation.");
  await app.open("#example=journeys");
  await expect(app.sheet).toContainText("0.9057");
});

test("a new release is picked up, and the draft is kept", async ({ page }) => {
  let isNew = false;
  const changes = { "offline.js": ["wherefore ", "wherefore new "], "index.html": ['lang="en"', 'lang="en-GB"'] };
  const site = await serve((name, bytes) => (isNew && changes[name] ? String(bytes).replace(...changes[name]) : bytes));
  const app = new App(page, site.url);
  await app.open();
  await app.append("mine.");
  await expect.poll(() => isControlled(page)).toBe(true);
  isNew = true;
  await page.reload();
  // The page reloads by itself if the release is there at once, and else offers to.
  await expect(async () => {
    if (await app.button("Reload").isVisible()) await app.button("Reload").click();
    await expect(page.locator("html")).toHaveAttribute("lang", "en-GB", { timeout: 500 });
  }).toPass();
  await expect(app.editor).toContainText("mine.");
  site.close();
});

test.describe(() => {
  test.use({ expectedErrors: /Content Security Policy/ });

  test("the content security policy blocks inline scripts", async ({ app, page }) => {
    await app.open();
    await page.evaluate(() =>
      document.body.append(Object.assign(document.createElement("script"), { text: "window.ran = 1" })),
    );
    expect(await page.evaluate(() => window.ran)).toBeUndefined();
  });
});
