// The manual in the site: its links, the page's links to it, and how it works offline and on a phone.
import { readFileSync, readdirSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { MANAGER, expect, test, visit } from "./app.mjs";
import { serve } from "./server.mjs";

const SITE = new URL("../../dist/", import.meta.url);
const PAGES = readdirSync(new URL("manual/", SITE));

/** Fails unless the address leads to a file of the site and, if it names one, to a section of that. */
function expectToResolve(href, base) {
  const { pathname, hash } = new URL(href, base);
  const file = new URL(pathname.endsWith("/") ? `${pathname}index.html` : pathname, base);
  const html = readFileSync(file, "utf8");
  if (hash && !hash.startsWith("#program="))
    expect(html.includes(`id="${decodeURIComponent(hash.slice(1))}"`), `${href} in ${base}`).toBe(true);
}

test("every link and anchor of the manual resolves, and the index lists every page for users", () => {
  const links = (name) =>
    [...readFileSync(new URL(`manual/${name}`, SITE), "utf8").matchAll(/<[^>]* (?:href|src)="([^"]*)"/g)]
      .map(([, href]) => href)
      .filter((href) => !href.startsWith("https:"));
  for (const name of PAGES) for (const href of links(name)) expectToResolve(href, new URL(`manual/${name}`, SITE));
  expect(links("index.html")).toEqual(expect.arrayContaining(PAGES));
  const leftOut = readdirSync(new URL("../docs/", SITE)).filter(
    (name) => name.endsWith(".md") && !PAGES.includes(name.replace(/md$/, "html")),
  );
  expect(leftOut).toEqual(["architecture.md", "library.md", "performance.md"]);
});

test("each topic links to its own section", async ({ app, page }) => {
  const topics = "explanations ranking provenance probability repairs blame termination classes paths rewriting";
  const link = page.getByRole("link", { name: "What is this?" });
  for (const topic of topics.split(" ")) {
    await app.openProgram(MANAGER, `&topic=${topic}`);
    await expect(link).toHaveAttribute("title", new RegExp(`^${topic}`, "i"));
    const href = await link.getAttribute("href");
    expect(href).toContain("#");
    expectToResolve(href, SITE);
  }
});

test("the manual opens offline, keeps the theme, and its examples open in the page", async ({ page }) => {
  // Some hosts redirect to the address without the extension.
  const site = await serve((name, bytes) => {
    if (name === "manual/page.html") return { status: 301, headers: { location: "page" } };
    if (name !== "manual/page") return bytes;
    return { body: readFileSync(new URL("manual/page.html", SITE)), headers: { "content-type": "text/html" } };
  });
  const app = await visit(page, site);
  site.close();
  await app.button("Light or dark").click();
  const [tab] = await Promise.all([page.waitForEvent("popup"), page.getByRole("link", { name: "Manual" }).click()]);
  await tab.getByRole("link", { name: "The page" }).click();
  await expect(tab.locator("html")).toHaveCSS("color-scheme", "dark");
  await tab.getByRole("link", { name: "Open this example" }).click();
  await expect(tab.getByTestId("status")).toContainText("2 explanations");
});

test("the manual fits a phone, and axe finds nothing serious in it", async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  for (const name of PAGES) {
    await app.open(`manual/${name}`);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(390);
  }
  await app.open("manual/page.html");
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await new AxeBuilder({ page }).analyze();
    expect(violations.filter(({ impact }) => ["serious", "critical"].includes(impact))).toEqual([]);
  }
});
