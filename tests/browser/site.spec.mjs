import { readFileSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { App, expect, test } from "./app.mjs";
import { serve } from "./server.mjs";

const isControlled = (page) => page.evaluate(() => navigator.serviceWorker.controller !== null);

test("the whole site is at most 700 kB gzipped", () => {
  const files = readdirSync(new URL("../../dist/", import.meta.url), { recursive: true, withFileTypes: true });
  const sizes = files
    .filter((file) => file.isFile())
    .map((file) => gzipSync(readFileSync(`${file.parentPath}/${file.name}`)).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(700_000);
});

test("after one visit it works offline", async ({ page }) => {
  const site = await serve();
  const app = new App(page, site.url);
  await app.open();
  await expect.poll(() => isControlled(page)).toBe(true);
  site.close();
  await page.goto("about:blank");
  await app.open("#lesson=cycles");
  await app.expectStatus("complete", "1 explanation.");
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
