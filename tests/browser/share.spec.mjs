// Links, display modes and exports.
import { MANAGER, expect, frozen, test } from "./app.mjs";

test("a link keeps the texts, the goal, the choice, the switches and the view @firefox", async ({ app, page }) => {
  await app.openProgram(`${MANAGER}manager(alice).\n[x] boss(alice, zoë).`);
  await app.expectStatus("complete");
  await page.getByLabel("Title").fill("Bosses & <others>");
  await page.getByLabel("Notes").fill("For week 3");
  await app.goal.fill("manager(Who)");
  await app.expectStatus("complete", "4 explanations");
  await app.switch(4).click();
  await app.switch(2).click({ modifiers: ["Shift"] });
  await app.expectStatus("complete", "3 explanations");
  await app.explanations.nth(2).click();
  await app.openView("Sentences");
  const link = await app.share();
  expect(link).toMatch(/#v1=[\w-]+$/);
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(link);

  const other = await app.elsewhere();
  await other.page.goto(link);
  await other.expectStatus("complete", "3 explanations");
  await expect(other.page.getByLabel("Title")).toHaveValue("Bosses & <others>");
  await expect(other.page.getByLabel("Notes")).toHaveValue("For week 3");
  await expect(other.goal).toHaveValue("manager(Who)");
  await expect(other.explanations.nth(2)).toHaveAttribute("aria-pressed", "true");
  await expect(other.switch(2)).toHaveClass(/is-locked/);
  await expect(other.view.locator(".sentences")).toContainText("boss(alice, zoë)");
});

test("links and drafts of version 1 still open", async ({ app, page }) => {
  await app.open(frozen("link-v1-least.txt"));
  await app.expectStatus("complete", "3 explanations");
  await app.open(frozen("link-v1.txt"));
  await app.expectStatus("complete", "It has 2 explanations");
  await page.evaluate((draft) => localStorage.setItem("wherefore.draft.old", draft), frozen("draft-v1.json"));
  await app.open();
  await expect(page.getByLabel("Notes")).toHaveValue("Some <notes>");
});

test("a cut-off link gets a clear message", async ({ app }) => {
  await app.open(frozen("link-v1.txt").slice(0, -30));
  await expect(app.alert).toContainText("cut off");
  await app.expectStatus("error", "could not be opened");
  await app.button("Dismiss").click();
  await app.expectStatus("complete");
});

test("embed mode drops the menus, and projector mode has large type", async ({ app, page }) => {
  await app.open("#example=lawn&embed");
  await app.expectStatus("complete");
  await expect(page.getByTestId("share")).toBeHidden();
  await app.open("#example=lawn");
  const size = () => app.status.evaluate((status) => parseFloat(getComputedStyle(status).fontSize));
  const usual = await size();
  await app.button("Projector mode").click();
  await expect.poll(size).toBeGreaterThan(usual * 1.15);
});

test("results are exported as files @firefox", async ({ app }) => {
  await app.openProgram(MANAGER);
  await app.explanations.nth(1).click();
  const text = async (name) => String(await app.download(name));
  expect(await text("graph as SVG")).toContain("r1 derives");
  expect(await text("proof as SVG")).not.toContain("r1 derives");
  expect((await app.download("proof as PNG")).subarray(1, 4).toString()).toBe("PNG");
  expect(await text("graph as PDF")).toMatch(/^%PDF-.*\/MediaBox \[0 0 960 540\].*%%EOF$/s);
  expect(await text("graph as DOT")).toContain("digraph");
  expect(await text("proof as LaTeX")).toContain("\\end{tikzpicture}");
  expect(await text("explanations as Markdown")).toContain("## Explanation 2");
  expect(JSON.parse(await text("explanations as JSON")).explanations).toHaveLength(2);
  await app.openProgram(await text("explanation as .dl"));
  await app.expectStatus("complete", "1 explanation.");
});

test("switches survive the back button and a reload, and the address keeps up after sharing @firefox", async ({
  app,
  page,
}) => {
  await app.openProgram(MANAGER);
  const before = await app.share();
  await app.switch(1).click();
  await app.expectStatus("complete", "1 explanation.");
  expect(page.url()).not.toBe(before);
  await app.node("ceo(alice)").click();
  await expect(app.goal).toHaveValue("ceo(alice)");
  await page.goBack();
  await page.reload();
  await expect(app.goal).toHaveValue("manager(alice)");
  await expect(app.switch(1)).toHaveClass(/is-off/);
});
