// The views beside the graph, linked highlighting, and the switches.
import { MANAGER, expect, test } from "./app.mjs";

test("the proof tree folds, and shows a shared sub-proof once", async ({ app }) => {
  await app.openProgram("base. mid :- base. left :- mid. right :- mid. top :- left, right.", "&view=proof");
  await expect(app.view.locator(".step .fact")).toHaveText(["top", "left", "mid", "base", "right", "mid"]);
  await expect(app.view.getByText("proved above")).toHaveCount(1);
  await app.button("Premises of left").click();
  await expect(app.button("base")).toBeHidden();
});

test("sentences use the templates", async ({ app }) => {
  await app.open("#example=figure-1");
  await app.openView("Sentences");
  await expect(app.view.locator(".sentences p")).toHaveText([
    "alice is the boss of alice.",
    "alice is a manager, because alice is the boss of alice (1).",
  ]);
});

test("the table shows what is shared, what differs, and what is in most", async ({ app }) => {
  await app.open("#example=dependencies");
  await app.openView("Table");
  await expect(app.view.locator("tbody").first().locator(".chip")).toHaveText(["f11", "r1", "r2"]);
  await expect(app.view.getByRole("row", { name: /most/ })).toContainText("uses(logger, colours)");
  await app.view.getByRole("button", { name: "Explanation 3" }).click();
  await expect(app.explanations.nth(2)).toHaveAttribute("aria-pressed", "true");
});

test("any fact can be picked from the list of facts", async ({ app, page }) => {
  await app.open("#example=lawn");
  await app.openView("Facts");
  await page.getByLabel("Filter the facts").fill("gre");
  await expect(app.view.locator(".fact")).toHaveText(["green(lawn)"]);
  await app.button("green(lawn)").click();
  await expect(app.goal).toHaveValue("green(lawn)");
});

test("a line, a node and a list entry light each other up", async ({ app }) => {
  await app.openProgram(MANAGER);
  const line = app.line("[r3]");
  const node = app.node("r3");
  const entry = app.explanations.nth(1);
  for (const point of [() => line.hover(), () => node.hover(), () => entry.hover(), () => node.focus()]) {
    await app.status.hover();
    await expect(node).not.toHaveClass(/highlighted/);
    await point();
    for (const element of [line, node, entry]) await expect(element).toHaveClass(/highlighted/);
    await expect(app.node("r1")).not.toHaveClass(/highlighted/);
  }
});

test("switching statements off and locking them shows what survives", async ({ app, page }) => {
  await app.openProgram(MANAGER);
  await app.switch(2).click();
  await app.expectStatus("complete", "1 explanation.");
  await expect(app.node("ceo(alice)")).toHaveClass(/lost/);
  await expect(page.locator(".explanation.lost")).toContainText(/Lost without r2.*r2.*r3.*f1/);
  await app.node("r1").click();
  await app.view.getByRole("button", { name: "Switch off" }).click();
  await app.expectStatus("complete", "Not entailed");
  await app.button("Reset").click();
  await app.line("[f1]").click();
  await page.keyboard.press("Alt+l");
  await expect(app.explanations.first()).toContainText("1 statement");
  await app.button("Reset").click();
  await app.openTopic("Facts only");
  await app.expectStatus("complete", "1 explanation.");
});

test("the method replays stage by stage", async ({ app, page }) => {
  await app.open("#example=figure-3");
  const details = page.getByRole("group", { name: "This step" });
  await app.openView("Method");
  await expect(app.node("t(a, a)")).toHaveClass(/later/);
  await app.button("Play").click();
  await expect(details).toContainText("the graph is complete");
  await app.button("2 Trace").click();
  await expect(details).toContainText("The goal");
  await page.getByLabel("Step", { exact: true }).press("End");
  await expect(details).toContainText("kept 6 of 10 facts");
  await expect(app.node("s(c)")).toHaveClass(/whole/);
  await app.button("3 Clauses").click();
  await expect(details.locator("li", { hasText: "r1" })).toContainText("¬p(a) ∨ t(a, a)");
  await app.button("4 Search").click();
  for (const step of ["Seed", "Shrink", "Explanation", "Blocking clause"]) {
    await expect(details.getByRole("heading")).toHaveText(step);
    await app.button("Next step").click();
  }
  await page.getByLabel("Step", { exact: true }).press("End");
  await expect(details).toContainText("proves the list complete");
});
