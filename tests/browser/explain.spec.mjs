// The main path: a goal, its explanations, and the graph.
import { MANAGER, expect, test } from "./app.mjs";

test("opens on an example that is already explained @firefox", async ({ app }) => {
  await app.open();
  await app.expectStatus("complete", "2 explanations. The list is complete.");
  await expect(app.explanations).toHaveCount(2);
  await expect(app.node("slippery(lawn)")).toHaveClass(/chosen goal/);
  await expect(app.node("runs(sprinkler)")).toHaveClass(/relevant/);
  await expect(app.node("green(lawn)")).toHaveClass(/whole/);
});

test("a plain link is explained with no click", async ({ app }) => {
  await app.openProgram(MANAGER, `&goal=${encodeURIComponent("manager(X), ceo(X)")}`);
  await app.expectStatus("complete", "2 explanations");
  await expect(app.node("manager(X), ceo(X)")).toHaveClass(/goal/);
});

test("choosing an explanation lights up its lines and its nodes", async ({ app }) => {
  await app.openProgram(MANAGER);
  await expect(app.editor.locator(".cm-line.is-chosen")).toHaveText([/f1/, /r1/]);
  await app.explanations.nth(1).click();
  await expect(app.explanations.nth(1)).toHaveAttribute("aria-pressed", "true");
  await expect(app.editor.locator(".cm-line.is-chosen")).toHaveText([/f1/, /r2/, /r3/]);
  await expect(app.node("ceo(alice)")).toHaveClass(/chosen/);
  await expect(app.node("r1")).toHaveClass(/relevant/);
});

test("clicking a fact explains it, and the back button returns @firefox", async ({ app, page }) => {
  await app.openProgram(MANAGER);
  await app.node("ceo(alice)").click();
  await expect(app.goal).toHaveValue("ceo(alice)");
  await app.expectStatus("complete", "1 explanation.");
  await page.goBack();
  await expect(app.goal).toHaveValue("manager(alice)");
  await app.expectStatus("complete", "2 explanations");
});

test("a typed goal that does not follow gets a suggestion", async ({ app }) => {
  await app.openProgram(MANAGER);
  await app.goal.fill("manger(alise)");
  await app.expectStatus("complete", "Not entailed");
  await expect(app.explanations).toHaveCount(0);
  await app.page.locator(".hints").getByRole("button", { name: "manager(alice)" }).click();
  await app.expectStatus("complete", "2 explanations");
  await app.goal.fill("manager(");
  await app.expectStatus("error", "The goal has an error");
});

test("a goal that arrives late stays out of a box in which the user is about to type", async ({ app }) => {
  await app.openProgram("");
  await app.status.waitFor();
  await app.goal.focus();
  await app.openProgram(MANAGER);
  await app.expectStatus("complete", "2 explanations");
  await expect(app.goal).toHaveValue("");
  await app.goal.blur();
  await expect(app.goal).toHaveValue("manager(alice)");
});

test("the graph pans, zooms and fits @firefox", async ({ app, page }) => {
  await app.open();
  const nodeBox = () => app.node("wet(lawn)").boundingBox();
  await app.expectStatus("complete");
  await app.node("wet(lawn)").click({ trial: true });
  await app.status.hover();
  await expect(app.graph).toHaveAttribute("aria-busy", "false");
  const before = await nodeBox();
  const canvas = await app.graph.boundingBox();
  await page.mouse.move(canvas.x + 20, canvas.y + 20);
  await page.mouse.down();
  await page.mouse.move(canvas.x + 120, canvas.y + 20, { steps: 4 });
  await page.mouse.up();
  await expect.poll(async () => Math.round((await nodeBox()).x - before.x)).toBe(100);
  await page.mouse.wheel(0, -200);
  await expect.poll(async () => (await nodeBox()).width).toBeGreaterThan(before.width * 1.2);
  await app.button("Fit to view").click();
  await expect.poll(async () => Math.round((await nodeBox()).x - before.x)).toBe(0);
});

test("the examples in the gallery open explained", async ({ app, page }) => {
  await app.open();
  // The first entry opens files, and some of those between do not hold or do not end.
  for (const index of [1, 2, 3, 4, 5, 6, 7, 8, 9, 17, 18, 19, 20]) {
    await app.button("Examples").click();
    const entry = page.locator("#examples .entry").nth(index);
    const title = await entry.locator("strong").textContent();
    await entry.click();
    await expect(page.getByLabel("Title")).toHaveValue(title);
    await app.expectStatus("complete", "The list is complete");
  }
});

test("users' text stays text", async ({ app, page }) => {
  const text = "<img src=x onerror=alert(1)></text>";
  await app.openProgram(`[<i>] p("${text}"). q(X) :- p(X).`, `&title=${encodeURIComponent(text)}`);
  await expect(app.explanations.first()).toContainText(text);
  await expect(app.graph).toContainText(text);
  await expect(page.locator("main img:not(.cm-widgetBuffer), main i")).toHaveCount(0);
});
