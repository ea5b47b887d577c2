// Disjunctions: proofs by cases, DIMACS formulas, and the rewriting of an ontology.
import { expect, test } from "./app.mjs";

test("a proof by cases splits on the graph, and a switch leaves a case in which the goal fails", async ({ app }) => {
  await app.open("#lesson=cases");
  await app.expectStatus("complete", "1 explanation.");
  await expect(app.graph).toContainText("case 1");
  await expect(app.graph).toContainText("in case 2");
  await app.openView("Proof");
  await expect(app.view).toContainText("supposed in case 2");
  await app.switch(3).click();
  await app.expectStatus("complete", "Not entailed");
  await expect(app.topicPanel).toContainText("professor(ann)out of lecturer(ann) | professor(ann)");
  await app.switch(3).click();
  await app.button("Provenance").click();
  await expect(app.topicPanel).toContainText("has no meaning for a goal that rests on a disjunction");
});

test("a DIMACS formula gives its minimal unsatisfiable subsets and its repairs", async ({ app }) => {
  await app.openProgram("c two ways\np cnf 2 5\n1 0\n-1 0\n2 0\n-2 0\n1 2 0\n");
  await app.expectStatus("complete", "3 explanations.");
  await expect(app.explanations.last()).toContainText("x1 ∨ x2");
  await app.button("Repairs").click();
  await expect(app.topicPanel).toContainText("4 repairs. The list is complete.");
});

test("the rewriting opens as a program that gives the same assertion", async ({ app, page }) => {
  await app.open("#lesson=rewriting&step=2");
  await app.button("Open them as a program").click();
  await expect(app.editor).toContainText("The ontology as disjunctive existential rules");
  await app.goal.fill("Child(ann)");
  await app.expectStatus("complete", "1 explanation.");
  await app.goal.fill("Old(ann)");
  await app.expectStatus("complete", "Not entailed");
  await page.goBack();
  await expect(app.editor).toContainText("Person ⊑ Young ⊔ Old");
});
