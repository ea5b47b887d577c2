// What the page shows at first sight: the controls that apply, explanations as what they say, and many files.
import { MANAGER, ROADS, drop, expect, lines, test } from "./app.mjs";

const tabs = (app, name) => app.page.getByRole("group", { name, exact: true }).getByRole("button");
const USUAL_TOPICS = ["Explanations", "Repairs", "Provenance"];

test("topics and views that apply have a tab, and the others are under More", async ({ app }) => {
  for (const [program, topics, views] of [
    ["a. g :- b. ?- g.", [], []],
    ["0.5 :: a. g :- a. ?- g.", ["Probability"], ["Proof"]],
    ["p(a). exists Y: k(X, Y), p(Y) :- p(X). ?- p(a).", ["Termination"], ["Proof"]],
    [MANAGER, [], ["Proof", "Table"]],
  ]) {
    await app.openProgram(program);
    await expect(tabs(app, "Topic")).toHaveText([...USUAL_TOPICS, ...topics, "More"]);
    await expect(tabs(app, "View")).toContainText(["Graph", ...views, "More"]);
    await expect(app.button("Table")).toHaveCount(Number(views.includes("Table")));
    await expect(app.button("Proof")).toHaveCount(Number(views.includes("Proof")));
  }
  await app.openTopic("Blame");
  await expect(tabs(app, "Topic")).toHaveText([...USUAL_TOPICS, "Blame", "More"]);
  await app.openTopic("Rules only");
  await expect(app.page.getByTestId("switches")).toContainText("Rules only");
  await app.button("Reset").click();
  await expect(app.page.getByTestId("switches")).toHaveCount(0);
});

test("ranking is an order of the list, and its old links open it", async ({ app }) => {
  await app.openProgram("5 :: a. 1 :: b. 1 :: c. g :- a. g :- b, c. ?- g.");
  await expect(app.explanations).toContainText(["2 statements", "3 statements"]);
  await app.button("Cheapest first").click();
  await expect(app.explanations).toContainText(["costs 2", "costs 5"]);
  await expect(app.button("Explanations")).toHaveAttribute("aria-pressed", "true");
  await app.openProgram(MANAGER, "&topic=ranking");
  await expect(app.button("Cheapest first")).toHaveAttribute("aria-pressed", "true");
  await app.button("Smallest first").click();
  await expect(app.button("Cheapest first")).toHaveCount(0);
});

test("the heading fits the answer, and no control moves while one types", async ({ app, page }) => {
  await page.clock.install();
  await app.openProgram(`${ROADS}n(0). n(X + 1) :- n(X). false :- road(a, b), n(-1).`, "&depth=3");
  await expect(app.button("Table")).toBeVisible();
  const controls = [app.goal, app.button("More topics")];
  const corners = () => Promise.all(controls.map((control) => control.boundingBox().then(({ x, y }) => [x, y])));
  const before = await corners();
  // From here on, time passes only as told: enough for each goal to be asked, and too little to count as a pause.
  await page.clock.pauseAt(await page.evaluate(() => Date.now() + 1000));
  for (const [goal, ending] of [
    ["route(d, d)", "not hold?"],
    ["rout(a, d)", "not hold?"],
    ["n(9)", "stay undecided?"],
    ["route(a, b)", "hold?"],
  ]) {
    await app.goal.fill(goal);
    await page.clock.runFor(600);
    await expect(app.status).not.toHaveAttribute("data-state", "running");
    await expect(page.locator(".goal-field .ending")).toHaveText(ending);
    expect(await corners()).toEqual(before);
    await expect(app.button("Table")).toBeVisible();
  }
  await page.clock.resume();
  await expect(app.button("Table")).toHaveCount(0);
  await app.openProgram("a. false :- a.", "&goal=false");
  await expect(page.locator(".goal-field .ending")).toHaveText("follow?");
});

test("other names are suggested only for a name that does not exist", async ({ app, page }) => {
  await app.openProgram(ROADS, "&goal=rout(a, d)");
  await expect(page.getByText("Did you mean")).toContainText("route(a, d)");
  await app.goal.fill("route(b, c)");
  await expect(app.topicPanel).toContainText("route(b, c)is missing");
  await expect(page.getByText("Did you mean")).toHaveCount(0);
});

test("over 20,000 rows, an explanation starts with what sets it apart, in words", async ({ app, page }) => {
  await app.open();
  await drop(app, {
    "access.dl": `has(U, R) :- member(U, G), grant(G, R).
      reads(U, D) :- active(U), has(U, R), opens(R, D).\n?- reads(u7, payroll).`,
    "member.csv": `${lines(20_000, (index) => `u${index},g${index % 100}`)}\nu7,g8\nu7,g9`,
    "grant.csv": "g7,clerk\ng8,clerk\ng9,clerk",
    "opens.csv": "clerk,payroll\nclerk,wiki",
    "active.csv": "u7",
  });
  await app.expectStatus("complete", "3 explanations");
  await expect(app.explanations.first().locator(".statement")).toHaveText([/\(.*g7/, /\(.*g7/]);
  await expect(app.explanations.first()).not.toContainText(/f\d/);
  await page.getByText("4 statements in every explanation").click();
  await expect(page.locator(".shared-fold")).toContainText("opens(clerk, payroll)");
});

test("compact rows, lost explanations and the bar of switches show facts as their text", async ({ app, page }) => {
  await app.openProgram(`s. t. g :- s, t, p(_).\n${lines(13, (index) => `p(${index}).`)}\n?- g.`);
  await expect(app.explanations.nth(12)).toContainText("p(12)");
  await expect(app.explanations.nth(12)).not.toContainText("g :-");
  await app.switch(3).click();
  await expect(page.getByTestId("switches")).toContainText("Off: p(0)");
  await expect(page.locator(".explanation.lost")).toContainText(/Lost without p\(0\).*3 shared/);
});

test("the editor's margin takes only the room that the open file needs", async ({ app, page }) => {
  const marginWidth = async () => (await page.locator(".cm-gutters").boundingBox()).width;
  await app.open();
  await drop(app, { "rules.dl": "[r] g :- b(_).", "a.csv": lines(1500, String), "b.csv": "1\n2" });
  await expect(tabs(app, "Files")).toHaveCount(3);
  for (const [file, line, maxWidth] of [
    ["a.csv", "10", 65],
    ["b.csv", "2", 45],
    ["rules.dl", "[r]", 45],
  ]) {
    await tabs(app, "Files").filter({ hasText: file }).click();
    await expect(app.line(line).first()).toHaveAttribute("data-statements");
    await expect.poll(marginWidth, file).toBeLessThanOrEqual(maxWidth);
  }
});

test("40 files are all in sight, and one undoable answer settles their headers", async ({ app, page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await app.open();
  const tables = Array.from({ length: 39 }, (_, index) => [`table${index}.csv`, "from,to\na,b\n"]);
  await drop(app, { "rules.dl": "?- table38(from, to).", ...Object.fromEntries(tables) });
  const question = page.getByRole("group", { name: "Headers" });
  await expect(question).toContainText("first rows of 39 tables");
  await expect(question).not.toContainText("--");
  await expect(page.getByRole("group", { name: "Problems" })).toHaveCount(0);
  await expect(tabs(app, "Files")).toHaveCount(40);
  await expect(tabs(app, "Files").first()).toBeInViewport({ ratio: 1 });
  await expect(tabs(app, "Files").last()).toBeInViewport({ ratio: 1 });
  await app.expectStatus("complete", "Not entailed");
  await app.button("No, data").click();
  await app.expectStatus("complete", "1 explanation");
  await expect(question).toHaveCount(0);
  await app.button("Undo").click();
  await expect(question).toContainText("39 tables");
});
