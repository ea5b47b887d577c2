// What the page offers does what it says: additions, depths, fixes, rings and an exercise's feedback.
import { ROADS, drop, expect, lines, test } from "./app.mjs";

const problems = (app) => app.page.getByRole("group", { name: "Problems" });

test("a fact that is only switched off is switched on, and not written again", async ({ app }) => {
  await app.openProgram(ROADS, "&without=f1,f3");
  await app.expectStatus("complete", "Not entailed");
  const card = app.topicPanel.locator(".hypothesis", { hasText: "road(a, b)" });
  await card.getByRole("button", { name: /^Switch on/ }).click();
  await app.expectStatus("complete", "1 explanation");
  await expect(app.editor).toHaveText(ROADS.replaceAll("\n", ""));
});

test("Add writes a fraction, and Soufflé's unknown values and nullary atoms, so that they parse", async ({ app }) => {
  const souffle = ".decl p(x: symbol, n: number)\n.decl z()\n.decl g()\ng() :- p(x, n), z(). // the end";
  for (const [program, added] of [
    ["g :- v(a, X), X * 3 = 1.", "X1 = 1/3"],
    [souffle, 'p("some_x", 1).'],
  ]) {
    await app.openProgram(program, "&goal=g");
    await app.button("Add hypothesis 1").click();
    await app.expectStatus("complete", "1 explanation.");
    await expect(app.editor).toContainText(added);
  }
});

test("Add goes to the program beside a table, and is not offered where it cannot work", async ({ app }) => {
  await app.openProgram("g :- p(X), X > 1, X < 2.", "&goal=g&format=clingo");
  await expect(app.topicPanel).toContainText("the clingo format has no way to write 1.5");
  await expect(app.button(/^Add hypothesis/)).toHaveCount(0);

  await drop(app, { "road.csv": "a,b\n", "rules.lp": "g :- road(b, X).\n?- g.\n" });
  await app.button("Add hypothesis 1").click();
  await app.expectStatus("complete", "1 explanation.");
  await expect(app.editor).toContainText("road(b, some_x).");
});

test("a missing fact of Soufflé can be asked about, with its variables", async ({ app }) => {
  await app.openProgram('.decl p(x: symbol, y: symbol)\n.decl g()\ng() :- p("a", y).', "&goal=g");
  await app.topicPanel.getByRole("button", { name: 'p("a", Y)', exact: true }).click();
  await expect(app.goal).toHaveValue('p("a", Y)');
  await expect(app.topicPanel.locator(".hypothesis")).toHaveText(/p\("a", Y\)/);
});

test("a step of a proof by cases that is no goal cannot be clicked into an error", async ({ app }) => {
  await app.openProgram("n(a). r(X) | g(X) :- n(X). c(X) :- r(X). c(X) :- g(X). ?- c(a).");
  await app.graph.getByRole("button", { name: /^r\(a\) \| g\(a\)/ }).click();
  await app.openView("Proof");
  await expect(app.view.locator("code.fact").first()).toHaveText("r(a) | g(a)");
  await expect(app.goal).toHaveValue("c(a)");
});

test("the depth that is offered keeps the answer, is shown, and can be taken back", async ({ app, page }) => {
  test.slow();
  const tree = "t(a). k(1). k(2). exists Y: c(X, K, Y), t(Y) :- t(X), k(K).";
  await app.openProgram(`${tree} ?- c(a, 1, A), c(A, 1, B), c(B, 1, C), c(C, 1, D), c(D, 1, E).`);
  const depth = page.getByTestId("depth");
  const expectAnswer = () =>
    expect(app.status).toContainText("1 explanation found within a bound.", { timeout: 60_000 });
  await expectAnswer();
  await expect(depth).toHaveCount(0);
  await app.button("Go to depth 15").click();
  await expect(depth).toContainText("a depth of 15");
  await expect(app.button("Go to depth 30")).toBeVisible({ timeout: 60_000 });
  await expectAnswer();
  await app.button("Use the automatic bound").click();
  await expect(depth).toHaveCount(0);
});

test("a wrong arity at the first use is marked there", async ({ app }) => {
  await app.openProgram(`road(a).\n${ROADS}`);
  await app.expectStatus("error", "1 error");
  await expect(problems(app)).toContainText("line 1: road has 1 argument here, but 2 on line 2");
  await expect(app.editor.locator(".cm-lintRange-error")).toHaveCount(1);
});

test("a problem offers its fix, and a click on it goes to where that is due", async ({ app, page }) => {
  await app.openProgram('n("😀"). p(a)\nq(X, Y) :- p(X).\n?- q(a, Y).');
  await app.expectStatus("error", "2 errors");
  await problems(app).getByText("has no full stop").click();
  await expect(app.editor).toBeFocused();
  await page.keyboard.type(".");
  await expect(app.line("p(a)")).toHaveText('n("😀"). p(a).');
  await app.expectStatus("error", "1 error");
  await app.button("Add exists Y:").click();
  await app.expectStatus("complete", "1 explanation.");
  await app.editor.press("ControlOrMeta+z");
  await app.expectStatus("error", "1 error");
});

test("a hint names no flag of the command line", async ({ app }) => {
  await app.openProgram("Train(lyon, turin).\nBusy(x) :- Train(x, y).");
  await expect(problems(app)).toContainText("choose the Textbook format");
  await expect(problems(app)).not.toContainText("--");
});

test("a goal that rests on a skipped statement, or negates an unknown predicate, is told so", async ({ app, page }) => {
  await app.openProgram("p(a).\nq(X) :- p(X), !.", "&goal=q(a)");
  await app.expectStatus("error", "The goal may depend on a statement that was skipped. It is on line 2.");
  await app.goal.fill("p(X), not r(X)");
  await app.expectStatus("complete", "1 explanation.");
  await expect(page.getByText("so negating it in the goal changes nothing")).toBeVisible();
});

test("pointing at an explanation rings nothing outside its proof", async ({ app, page }) => {
  const ringed = app.graph.locator(".node.highlighted");
  const strays = app.graph.locator(".node.highlighted:not(.chosen)");
  for (const [settings, cards] of [
    ["", app.explanations],
    ["&topic=ranking", app.topicPanel.locator("[data-proof]")],
    ["&topic=provenance&semiring=how", app.topicPanel.locator("[data-proof]")],
  ]) {
    await app.openProgram(ROADS, settings);
    await expect(cards).toHaveCount(2);
    // Before it is chosen, only its two facts and their tabs are sure to be in its proof.
    await app.status.hover();
    await cards.nth(1).focus();
    await expect(ringed).toHaveText(Array(4).fill(/road\((a, c|c, d)\)/));
    await page.keyboard.press("Enter");
    await expect(ringed).toHaveCount(8);
    await expect(strays).toHaveCount(0);
    await cards.nth(1).locator('[data-statements="4"]').hover();
    await expect(ringed).toHaveCount(2);
    await expect(strays).toHaveCount(0);
  }
});

test("an exercise counts the spare statements, and names what blocks a pick", async ({ app, page }) => {
  const verdict = page.getByTestId("verdict");
  const handIn = async (ids) => {
    for (const id of ids) await page.getByRole("checkbox", { name: id }).click();
    await app.button("Check").click();
  };
  await app.openProgram(`${lines(7, (index) => `p(${index}).`)}\ng :- p(_). ?- g.`, "&exercise");
  await handIn(["f1", "f2", "f3", "f4", "f5", "f6", "f7", "r1"]);
  await expect(verdict).toContainText("Enough, but 6 are spare.");
  await expect(verdict).toContainText("any one of 7 statements could go, but not all of them at once");

  const birds =
    "bird(t). emu(t). plane(t). heavy(X) :- emu(X). flies(X) :- bird(X), not heavy(X). flies(X) :- plane(X).";
  await app.openProgram(birds, "&goal=flies(t)&exercise");
  await expect(page.getByRole("checkbox")).toHaveCount(6);
  await handIn(["f1", "r2"]);
  await expect(verdict).toContainText(
    "r2 would give flies(t), but only if heavy(t) does not hold. It does, by emu(t), r1.",
  );
});
