// The site as a whole: its size, its licence notices, use offline, new releases, and the content security policy.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { App, expect, test } from "./app.mjs";
import { serve } from "./server.mjs";

const isControlled = (page) => page.evaluate(() => navigator.serviceWorker.controller !== null);

/** Opens the site, and waits until the service worker has cached it. */
async function visit(page, site) {
  const app = new App(page, site.url);
  await app.open();
  await expect.poll(() => isControlled(page)).toBe(true);
  return app;
}

test("the whole site is at most 2,500 kB gzipped", () => {
  const site = fileURLToPath(new URL("../../dist/", import.meta.url));
  const files = readdirSync(site, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const sizes = files.map((file) => gzipSync(readFileSync(join(file.parentPath, file.name))).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(2_500_000);
});

test("after one visit it works offline @firefox", async ({ page }) => {
  const site = await serve();
  const app = await visit(page, site);
  site.close();
  await page.goto("about:blank");
  await app.open("#lesson=cycles");
  await app.expectStatus("complete", "1 explanation.");
  await app.open("#example=journeys");
  await expect(app.topicPanel).toContainText("0.9057");
});

test("the page links to the licence notices, which are there offline too", async ({ page }) => {
  const site = await serve();
  const app = await visit(page, site);
  site.close();
  await app.button("Export").click();
  const [tab] = await Promise.all([page.waitForEvent("popup"), page.getByRole("link", { name: "Licences" }).click()]);
  await tab.waitForURL(/licences\.txt$/);
  const notices = await tab.locator("body").textContent();
  for (const name of ["wherefore", "leptos", "oxttl", "@codemirror/view", "uqr", "Rust's standard library"])
    expect(notices).toContain(`\n${name} `);
  expect(notices).toMatch(/^splr \S+ \(MPL-2\.0\) https:\/\/\S+$/m);
  expect(notices).toMatch(/Copyright \d+ The Inter Project Authors/);
  expect(notices).toMatch(/Copyright \d+ The JetBrains Mono Project Authors/);
  expect(notices).toMatch(/Copyright © [\d-]+ Unicode/);
  // Neither the command line's crates nor the build's tools are in the site.
  expect(notices).not.toMatch(/^(clap|serde_derive|esbuild) /m);
});

test("a lesson that is changed on the host shows without a new release", async ({ page }) => {
  let isChanged = false;
  const site = await serve((name, bytes) =>
    isChanged && name === "lessons/cycles.md" ? String(bytes).replace("Round and round", "In circles") : bytes,
  );
  const app = await visit(page, site);
  isChanged = true;
  await app.open("#lesson=cycles");
  await expect(page.locator("body")).toContainText("In circles");
  site.close();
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
