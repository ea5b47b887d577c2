// The page in a frame, and wherever else it may be unable to make a worker.
import { App, MANAGER, drop, expect, test } from "./app.mjs";
import { serve } from "./server.mjs";

/** Opens a course page that has the site in a frame with this sandbox. The site's files get these headers. */
async function openFramed(page, sandbox, headers = {}) {
  const frame = `<iframe sandbox="${sandbox}" src="./#example=lawn&embed" width="1200" height="760"></iframe>`;
  const site = await serve((name, body) => (name === "course.html" ? `<!doctype html>${frame}` : { headers, body }));
  page.on("close", site.close);
  await page.goto(`${site.url}course.html`);
  return new App(page.frameLocator("iframe"), site.url);
}

test("a sandboxed frame that keeps its origin works @firefox", async ({ page }) => {
  const app = await openFramed(page, "allow-scripts allow-same-origin");
  await app.expectStatus("complete", "2 explanations");
});

test("a frame with no origin says what it needs @firefox", async ({ page }) => {
  const app = await openFramed(page, "allow-scripts");
  await expect(app.alert).toContainText('sandbox="allow-scripts allow-same-origin"');
  await expect(app.alert.getByRole("link")).toHaveAttribute("href", `${app.url}#example=lawn&embed`);
});

test("a frame with no origin works if the host lets any origin read it, as GitHub Pages does @firefox", async ({
  page,
}) => {
  const app = await openFramed(page, "allow-scripts", { "access-control-allow-origin": "*" });
  await app.expectStatus("complete", "2 explanations");
});

test("a frame whose policy forbids workers says so @firefox", async ({ page }) => {
  const headers = { "content-security-policy": "worker-src 'none'" };
  const app = await openFramed(page, "allow-scripts allow-same-origin", headers);
  await app.expectStatus("error", "cannot start in this frame");
  await expect(app.status).toContainText("Open the page in a new tab");
});

test("with `Worker` missing, the page says so", async ({ app, page }) => {
  await page.addInitScript(() => delete window.Worker);
  await app.openProgram(MANAGER);
  await app.expectStatus("error", "It needs a Web Worker");
});

test("with `Worker` throwing, the page says so, keeps the text, and does not try in a loop", async ({ app, page }) => {
  await page.addInitScript(() => {
    window.attempts = 0;
    window.Worker = function () {
      window.attempts++;
      throw new DOMException("denied", "SecurityError");
    };
  });
  await app.openProgram(MANAGER);
  await app.expectStatus("error", "It needs a Web Worker");
  await app.append("");
  await page.keyboard.type("mine.");
  await app.expectStatus("error", "It needs a Web Worker");
  await expect(page.getByTestId("stop")).toBeHidden();
  expect(await page.evaluate(() => window.attempts)).toBe(1);
  await drop(app, { "more.dl": "more." });
  await expect(app.alert).toContainText("Nothing was opened");
  await expect(app.editor).toContainText(/boss.*mine\./);
});
