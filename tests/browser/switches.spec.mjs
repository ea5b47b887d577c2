// Switches, locks and the mode reach every topic, view and export, and are shown wherever they matter.
import { expect, ROADS, test } from "./app.mjs";

const switches = (app) => app.page.getByTestId("switches");
const modes = (app) => app.page.getByRole("group", { name: "Explain by" });
const exported = async (app, name) => String(await app.download(name));

test("Classes and Termination leave out what is off, and show no mode", async ({ app }) => {
  await app.openProgram("A ⊑ B.\nA ⊑ ¬B.\nC ⊑ A.\n", "&topic=classes");
  await expect(app.topicPanel).toContainText("2 unsatisfiable");
  await app.switch(1).click();
  await expect(app.topicPanel).toContainText("0 unsatisfiable");
  await expect(switches(app)).toContainText("Off: A ⊑ ¬B");
  await app.button("More topics").click();
  await expect(modes(app)).toHaveCount(0);

  await app.openProgram("p(a).\nexists Y: k(X, Y), p(Y) :- p(X).\n?- p(a).", "&topic=termination&without=r1&fix=f1");
  await expect(app.topicPanel).toContainText("The chase always ends");
  await expect(app.topicPanel).not.toContainText("r1");
  await expect(switches(app)).not.toContainText("granted");
});

test("the replay and the facts are those of the statements that are on", async ({ app, page }) => {
  await app.openProgram(ROADS, "&without=f1,f3&view=chase");
  await app.expectStatus("complete", "Not entailed");
  await expect(switches(app)).toContainText("Off: road(a, b)road(a, c)");
  const step = page.getByRole("group", { name: "This step" });
  await expect(step).toContainText("the 2 facts stated");
  await app.button("Next step").click();
  await expect(step).toContainText("No further rule applies");
  await expect(step).not.toContainText("route(a");

  await app.openProgram("a. b.\na :- b.\nc :- not a.\nd.\n?- a.", "&without=f1,f3&view=facts");
  await expect(app.view).toContainText(/Derived in round 1\s*a\s*Stated\s*b\s*Lost with what is switched off\s*d/);
});

test("Probability shows the mode, and says what it does", async ({ app }) => {
  await app.openProgram("0.5 :: a.\n0.5 :: b :- a.\n?- b.", "&topic=probability");
  await expect(app.topicPanel.locator(".value")).toHaveText("0.25");
  await app.openTopic("Facts only");
  await expect(app.topicPanel.locator(".value")).toHaveText("0.5");
  await expect(app.topicPanel).toContainText("What is taken for granted counts as certain");
  await app.button("Projector mode").click();
  await app.openTopic("Explanations");
  await expect(switches(app).getByText("Facts only: the rules are taken for granted.")).toBeVisible();
});

test("an exercise shows its switches, and lets none be changed", async ({ app }) => {
  await app.openProgram(ROADS, "&without=f1&fix=f4&only=facts&exercise=yes");
  await expect(switches(app)).toContainText(/Facts only.*Off: road\(a, b\).*Taken for granted: road\(c, d\)/);
  await expect(modes(app)).toHaveCount(0);
  await expect(app.button("Reset")).toHaveCount(0);
});

test("a preview over an ontology names the subsumptions that go", async ({ app }) => {
  await app.openProgram("A ⊑ B.\nB ⊑ C.\nC ⊑ D.\n?- A ⊑ C.", "&topic=repairs");
  await app.button(/^Repair 2/).click();
  await expect(app.topicPanel).toContainText("Also lost: A ⊑ D, B ⊑ D");
  await expect(switches(app)).toContainText("Off, to try a repair: B ⊑ C");
  await expect(switches(app)).toContainText("4 of 6 subsumptions and assertions lost");
  expect(await exported(app, "explanations as Markdown")).toContain("Off, to preview a repair: `[r2] B ⊑ C`");
});

test("exports name the switches, and the graph is the one on screen", async ({ app }) => {
  await app.openProgram(ROADS, "&without=f1&fix=f4&topic=provenance");
  await expect(app.graph).toContainText("f3·r1·r2");
  expect(await exported(app, "explanations as Markdown")).toContain("Locked as background: `[f4] road(c, d).`");
  expect(JSON.parse(await exported(app, "explanations as JSON")).switches.off).toEqual([
    { id: "f1", text: "road(a, b)." },
  ]);
  const litInFile = (svg) => svg.split('fill="#FFE9CF"').length - 1;
  const svg = await exported(app, "graph as SVG");
  expect(svg).toContain("f3·r1·r2");
  expect(svg).toContain("Off: f1");
  await expect(app.graph.locator(".node.chosen")).toHaveCount(litInFile(svg));

  await app.openView("Method");
  await app.button("Next step").click();
  await expect(app.page.getByRole("heading", { name: "Round 1" })).toBeVisible();
  const step = await exported(app, "graph as SVG");
  expect(step).toContain("Round 1");
  await expect(app.graph.locator(".node.chosen")).toHaveCount(litInFile(step));
  expect(await exported(app, "whole-graph as DOT")).toContain("route(a, d)");
});
