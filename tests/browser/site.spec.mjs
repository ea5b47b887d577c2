// The site as a whole: its size, its licence notices, and the content security policy.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { expect, test, visit } from "./app.mjs";
import { serve } from "./server.mjs";

// The aim is 2,500 kB, which the site misses. This keeps it from growing unnoticed.
test("the whole site is at most 2,900 kB gzipped", () => {
  const site = fileURLToPath(new URL("../../dist/", import.meta.url));
  const files = readdirSync(site, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const sizes = files.map((file) => gzipSync(readFileSync(join(file.parentPath, file.name))).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(2_900_000);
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
