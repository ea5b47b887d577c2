// The worker: its loading, stopping, cancelling, death and restart.
import { App, ENDLESS, MANAGER, SLOW_CHASE, expect, test } from "./app.mjs";
import { serve } from "./server.mjs";

test("the editor shows and takes typing before the worker's WebAssembly has arrived", async ({ page }) => {
  let sendWorker;
  const isWorkerSent = new Promise((resolve) => (sendWorker = resolve));
  let isWorkerRequested = false;
  const site = await serve(async (name, bytes) => {
    if (name === "worker_bg.wasm") {
      isWorkerRequested = true;
      await isWorkerSent;
    }
    return bytes;
  });
  const app = new App(page, site.url);
  await app.openProgram(MANAGER);
  await expect(app.editor).toContainText("boss(alice, alice)");
  await expect.poll(() => isWorkerRequested).toBe(true);
  await app.append("");
  await page.keyboard.type("manager(alice).");
  await expect(app.editor).toContainText(/\?- manager\(alice\)\.manager\(alice\)\.$/);
  await app.expectStatus("running");
  await expect(app.explanations).toHaveCount(0);

  sendWorker();
  await app.expectStatus("complete", "3 explanations");
  site.close();
});

test("typing a title or notes sends the worker nothing", async ({ app, page }) => {
  // The graph would tell the worker its size.
  await app.openProgram(MANAGER, "&view=table");
  await expect(app.view.locator(".matrix")).toBeVisible();
  await page.workers()[0].evaluate(() => {
    self.messageCount = 0;
    self.addEventListener("message", () => self.messageCount++);
  });
  const messageCount = () => page.workers()[0].evaluate(() => self.messageCount);
  await page.getByLabel("Title").pressSequentially("Bosses");
  await page.getByLabel("Notes").pressSequentially("Week 3");
  await expect(page).toHaveTitle("Bosses · Wherefore");
  await app.openView("Proof");
  await expect(app.view.locator(".tree")).toBeVisible();
  // The one message is the change of view.
  expect(await messageCount()).toBe(1);
});

test("stop ends the search, and keeps what was found @firefox", async ({ app, page }) => {
  await app.openProgram(ENDLESS);
  await app.expectStatus("running", "so far");
  await expect(app.explanations.first()).toBeVisible();
  await page.getByTestId("stop").click();
  expect(await app.status.getAttribute("data-state")).toBe("stopped");
  await app.expectStatus("stopped", "There may be more");
  await app.openView("Proof");
  await expect(app.view.locator(".tree")).toContainText("at(39)");
});

test("stop ends the chase, and never says not entailed @firefox", async ({ app, page }) => {
  await app.openProgram(SLOW_CHASE, "&goal=odd");
  await app.expectStatus("running", "Deriving");
  await page.getByTestId("stop").click();
  await app.expectStatus("stopped", "before the goal was decided");
  await app.replaceText("odd.");
  await app.expectStatus("complete", "1 explanation.");
});

for (const [phase, program] of [
  ["Deriving", SLOW_CHASE],
  ["Still searching", ENDLESS],
]) {
  test(`an edit cancels stale work: ${phase}`, async ({ app }) => {
    await app.openProgram(program);
    await app.expectStatus("running", phase);
    await app.replaceText(MANAGER);
    await app.expectStatus("complete", "2 explanations");
  });
}

test.describe(() => {
  test.use({ expectedErrors: /on purpose/ });

  test("a worker that dies is restarted, and the text is kept", async ({ app, page }) => {
    await app.open();
    await app.append("mine.");
    await app.expectStatus("complete");
    const [first] = page.workers();
    await first.evaluate(() => void setTimeout(() => reportError(new Error("on purpose"))));
    await expect(app.alert).toContainText("restarted");
    await app.expectStatus("complete", "2 explanations");
    await expect(app.editor).toContainText("mine.");
    await expect.poll(() => page.workers().includes(first)).toBe(false);
  });

  test("a worker that ends without a word is noticed", async ({ app, page }) => {
    // A worker that is still drawing would be replaced at the next edit, with no need of a notice.
    await app.openProgram(MANAGER, "&view=table");
    await expect(app.view.locator(".matrix")).toBeVisible();
    await page.workers()[0].evaluate(() => void setTimeout(() => self.close()));
    await expect.poll(() => page.workers()).toEqual([]);
    await app.append("manager(alice).");
    await expect(app.alert).toContainText("restarted");
    await app.expectStatus("complete", "3 explanations");
  });
});
