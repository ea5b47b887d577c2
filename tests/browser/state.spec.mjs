// Switches, weights and settings stay with the statement or the program that they were set on.
import { MANAGER, ROADS, SLOW_CHASE, expect, test } from "./app.mjs";

const offStatements = (app) => app.editor.locator(".cm-statement.is-off, .cm-line.is-off");

test("a program that is pasted over the example takes over nothing of it", async ({ app, page }) => {
  await app.open("#example=lawn&depth=3&only=facts&goal=wet(lawn)");
  await app.switch(0).click();
  await expect(app.line("[f1]")).toHaveClass(/is-off/);
  await app.replaceText(ROADS.replace("?- route(a, d).", ""));
  await app.goal.fill("route(a, d)");
  await app.expectStatus("complete", "2 explanations");
  await expect(offStatements(app)).toHaveCount(0);
  await expect(page.getByLabel("Title")).toHaveValue("");
  expect(Object.keys(await app.sharedDocument())).toEqual(["program", "goal"]);

  await app.button("Undo").click();
  await expect(page.getByLabel("Title")).toHaveValue("The slippery lawn");
  await expect(app.line("[f1]")).toHaveClass(/is-off/);
  expect(await app.sharedDocument()).toMatchObject({ depth: 3, only: "facts", goal: "wet(lawn)" });
});

test("a statement that is off stays off while it is edited, through an error and a reload", async ({ app, page }) => {
  await app.openProgram(ROADS);
  await app.switch(0).click();
  await app.expectStatus("complete", "1 explanation.");
  await app.putCursorAfter("road(a, ");
  await page.keyboard.press("Backspace");
  await expect(app.page.locator(".what-if .chip")).toHaveAttribute("title", "road(a,b).");
  await app.expectStatus("complete", "1 explanation.");
  await page.keyboard.type("(");
  await app.expectStatus("error");
  await page.reload();
  await app.expectStatus("error");
  await app.putCursorAfter("road(a,(");
  await page.keyboard.press("Backspace");
  await app.expectStatus("complete", "1 explanation.");
  await expect(offStatements(app)).toHaveText(["road(a,b)."]);
});

test("switches outlast a paste of the same text, of a new version, and a cut and paste", async ({ app, page }) => {
  await app.openProgram(ROADS);
  await app.switch(2).click();
  for (const text of [ROADS, `road(x, y).\n${ROADS}`]) {
    await app.replaceText(text);
    await app.expectStatus("complete", "1 explanation.");
    await expect(offStatements(app)).toHaveText(["road(a, c)."]);
    await expect(page.locator(".switch")).toHaveCount(text === ROADS ? 6 : 7);
  }
  await app.editor.press("ControlOrMeta+a");
  await page.keyboard.press("ControlOrMeta+x");
  await app.expectStatus("complete", "Nothing to explain yet");
  await page.keyboard.press("ControlOrMeta+v");
  await app.expectStatus("complete", "1 explanation.");
  await expect(offStatements(app)).toHaveText(["road(a, c)."]);
});

test("a typed goal outlasts a reload with an error, and the mending of that", async ({ app, page }) => {
  await app.openProgram(ROADS, "&goal=route(a,b)");
  await app.append("x(");
  await page.reload();
  await app.expectStatus("error");
  await app.append("a).");
  await app.expectStatus("complete", "1 explanation.");
  await expect(app.goal).toHaveValue("route(a,b)");
});

test("every statement on a line has a switch", { tag: "@firefox" }, async ({ app }) => {
  await app.openProgram(ROADS);
  await app.switch(3).click();
  await app.expectStatus("complete", "1 explanation.");
  await expect(offStatements(app)).toHaveText(["road(c, d)."]);
  await app.switch(3).click({ modifiers: ["Shift"] });
  await expect(app.switch(3)).toHaveClass(/is-locked/);
});

test("a switch that is set while the text has an error shows at once, and holds", async ({ app, page }) => {
  await app.openProgram(ROADS);
  await app.expectStatus("complete");
  await app.putCursorAfter("road(b,");
  await page.keyboard.type("(");
  await app.expectStatus("error");
  await app.switch(1).click();
  await expect(app.switch(1)).toHaveClass(/is-off/);
  await expect(page.locator(".what-if")).toContainText("road(b, d)");
  await app.putCursorAfter("road(b,(");
  await page.keyboard.press("Backspace");
  await app.expectStatus("complete", "1 explanation.");
});

test("weights hold when they are typed in quick succession, or while the text has an error", async ({ app, page }) => {
  await app.openProgram(ROADS, "&topic=probability");
  await page.getByLabel("Weight of f1").focus();
  for (const weight of ["0.1", "0.2", "0.3"]) {
    await page.keyboard.type(weight);
    await page.keyboard.press("Enter");
    await page.keyboard.press("ControlOrMeta+a");
  }
  await page.keyboard.press("Tab");
  for (const weight of ["0.5", "0"]) {
    await page.keyboard.type(weight);
    await page.keyboard.press("Tab");
  }
  await expect(app.topicPanel.locator(".value")).toHaveText("0.15");
  await expect(app.editor).toContainText("0.3 :: road(a, b). 0.5 :: road(b, d). 0 :: road(a, c). road(c, d).");

  await app.append("oops(");
  await app.expectStatus("error");
  await page.getByLabel("Weight of f1").fill("0.4");
  await page.keyboard.press("Enter");
  await expect(app.editor).toContainText("0.4 :: road(a, b).");
  await app.button("Undo").click();
  await expect(page.getByLabel("Weight of f1")).toHaveValue("0.3");
  await app.button("Redo").click();
  await app.append("x).");
  await expect(app.topicPanel.locator(".value")).toHaveText("0.2");
  await expect(page.getByLabel("Weight of f1")).toHaveValue("0.4");
});

test("the preview of a repair ends with its goal, or with a switch, and never becomes switches", async ({ app }) => {
  await app.openProgram(ROADS, "&topic=repairs");
  await app.button(/^Repair 3/).click();
  await app.expectStatus("complete", "Not entailed");
  await app.goal.fill("route(a, X)");
  await app.expectStatus("complete", "2 explanations");
  await expect(offStatements(app)).toHaveCount(0);
  await app.button(/^Repair 1/).click();
  await app.expectStatus("complete", "Not entailed");
  await app.switch(3).click();
  await expect(offStatements(app)).toHaveText(["road(c, d)."]);
});

test("nothing of the document before is shown while the next is read, or after Stop", async ({ app, page }) => {
  await app.openProgram(MANAGER);
  await app.expectStatus("complete");
  await app.openProgram(SLOW_CHASE);
  for (const state of ["running", "stopped"]) {
    await app.expectStatus(state);
    await expect(app.goal).toHaveValue("");
    await expect(page.locator("main")).not.toContainText("alice");
    if (state === "running") await page.getByTestId("stop").click();
  }
});

test("an answer from before an edit says that it is stale, and goes at Stop", async ({ app, page }) => {
  await app.openProgram(MANAGER);
  await app.expectStatus("complete");
  await app.append(SLOW_CHASE);
  await app.expectStatus("running", "Deriving");
  await expect(app.explanations.first().locator("xpath=ancestor::*[contains(@class, 'result')]")).toHaveCSS(
    "opacity",
    "0.4",
  );
  expect(await app.view.evaluate((view) => getComputedStyle(view, "::before").content)).toContain("Stale");
  await page.getByTestId("stop").click();
  await app.expectStatus("stopped");
  await expect(app.explanations).toHaveCount(0);
  await expect(app.graph.locator(".node")).toHaveCount(0);
});
