// The editor: edits, errors and warnings, completion and undo.
import { MANAGER, expect, test } from "./app.mjs";

test("results follow the text", async ({ app }) => {
  await app.openProgram(MANAGER);
  await app.append("manager(alice).");
  await app.expectStatus("complete", "3 explanations");
  await expect(app.explanations.first()).toContainText("manager(alice).");
});

test("errors are marked in place, and the last good result stays, as stale @firefox", async ({ app, page }) => {
  await app.openProgram(MANAGER);
  await app.expectStatus("complete");
  await app.append('note("😀"). big(X, Oops) :- ceo(X).\nceo(a, b).');
  await app.expectStatus("error", "2 errors");
  await expect(app.status).toContainText("stale");
  await expect(app.editor.locator(".cm-lintRange-error")).toHaveText(["Oops", "ceo"]);
  await expect(page.getByRole("group", { name: "Problems" })).toContainText("line 6");
  await app.explanations.nth(1).click();
  await expect(app.line("[r3]")).toHaveClass(/is-chosen/);
  await page.keyboard.press("Escape");
  await app.editor.press("ControlOrMeta+z");
  await app.expectStatus("complete", "2 explanations");
  await expect(app.editor.locator(".cm-lintRange-error")).toHaveCount(0);
});

test("the editor shows lints and completes names", async ({ app, page }) => {
  await app.openProgram(`${MANAGER}big(X) :- boss(X, Other), manger(X).\n`);
  await expect(app.editor.locator(".cm-lintRange-warning")).toHaveText(["Other", "manger"]);
  await app.append("");
  for (const [typed, offered] of [
    ["mana", "manager"],
    ["(ali", "alice"],
  ]) {
    await page.keyboard.type(typed);
    await page.getByRole("option", { name: offered }).click();
  }
  await expect(app.editor).toContainText(/manager\(alice$/);
});

test("names meet whichever way their accents are written", async ({ app }) => {
  await app.openProgram("likes(zo\u00eb). ?- likes(zoe\u0308).");
  await app.expectStatus("complete", "1 explanation.");
});

test("a blank page invites a start, and picks a goal by itself", async ({ app }) => {
  await app.open("#program=");
  await app.expectStatus("complete", "Nothing to explain yet");
  await app.append("rain. wet :- rain.");
  await app.expectStatus("complete", "1 explanation.");
  await expect(app.goal).toHaveValue("wet");
});

test("a new ?- line wins over a fact that was clicked before", async ({ app }) => {
  await app.open();
  await app.node("wet(lawn)").click();
  await app.expectStatus("complete");
  await app.replaceText("man(socrates). mortal(X) :- man(X). ?- mortal(socrates).");
  await expect(app.goal).toHaveValue("mortal(socrates)");
  await app.expectStatus("complete", "1 explanation.");
});

test("undo does not reach back into the document before", async ({ app }) => {
  await app.open();
  await app.append("mine.");
  await app.openProgram(MANAGER);
  await expect(app.editor).toContainText("boss");
  await app.editor.press("ControlOrMeta+z");
  await app.append("last.");
  await expect(app.editor).toContainText(/^\[f1\] boss.*last\.$/);
});
