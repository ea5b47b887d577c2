// What the graph draws where a goal fails, and where not all fits.
import { expect, lines, test } from "./app.mjs";

test("a goal that fails shows what it lacks, and a click asks about that", async ({ app }) => {
  await app.openProgram(
    "member(ann). colour(red). enters(X) :- member(X), invited(X). invited(X) :- friend(X). ?- enters(ann).",
  );
  await expect(app.node("invited(ann)")).toHaveClass(/missing/);
  await expect(app.node("member(ann)")).toBeVisible();
  await expect(app.node("colour(red)")).toHaveCount(0);
  await app.node("invited(ann)").click();
  await expect(app.node("invited(ann)")).toHaveClass(/goal/);
  await expect(app.node("enters(ann)")).toHaveCount(0);
});

test("a click takes steps out of the fold of a long chain", async ({ app }) => {
  await app.openProgram(
    `at(0). at(Y) :- at(X), e(X, Y). ?- at(500).\n${lines(500, (index) => `e(${index}, ${index + 1}).`)}`,
  );
  const fold = app.graph.locator(".node.fold");
  const foldedSteps = async () => Number((await fold.getAttribute("aria-label")).match(/\d+/)[0]);
  await app.expectStatus("complete", "1 explanation.");
  const before = await foldedSteps();
  await fold.click();
  await expect.poll(foldedSteps).toBe(before - 6);
});
