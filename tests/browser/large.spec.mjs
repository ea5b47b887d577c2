// Inputs with very deep proofs, very large graphs or very many explanations.
import { choices, expect, lines, test } from "./app.mjs";

test("a proof 100,000 steps deep overflows no stack", async ({ app, page }) => {
  await app.open("#program=");
  await app.append(
    `at(0). at(Y) :- at(X), e(X, Y). ?- at(100000).\n${lines(100_000, (index) => `e(${index}, ${index + 1}).`)}`,
  );
  await app.expectStatus("complete", "1 explanation.");
  await expect(app.explanations.first()).toContainText("100,002 statements");
  await expect(app.node("at(100000)")).toBeInViewport();
  await expect(app.node("at(0)")).toBeInViewport();
  await expect(page.getByText(/99,9\d\d steps of the proof are folded/)).toBeVisible();
  await app.openView("Proof");
  await expect(app.view.getByText("click the fact to go on")).toBeAttached();
  await app.openView("Sentences");
  await app.button("Previous page").click();
  await expect(app.view.locator(".sentences")).toContainText("at(100000), because at(99999)");
});

test("a large graph expands on a click, and can be searched", async ({ app, page }) => {
  await app.openProgram(
    `at(0). at(Y) :- at(X), e(X, Y). ?- at(5).\n${lines(2000, (index) => `e(${index >> 1}, ${index + 1}).`)}`,
  );
  await expect(app.node("at(5)")).toBeVisible();
  await expect(app.node("at(11)")).toHaveCount(0);
  await app.graph.getByRole("button", { name: /more edges at at\(5\)/ }).click();
  await expect(app.node("at(11)")).toBeInViewport();
  await page.getByLabel("Find a fact in the graph").fill("at(1999");
  await expect(app.node("at(1999)")).toHaveClass(/found/);
  await expect(app.node("at(1999)")).toBeInViewport();
});

test("a long list is virtual", async ({ app, page }) => {
  await app.openProgram(choices(11));
  await app.expectStatus("complete", "2,048 explanations");
  expect(await app.explanations.count()).toBeLessThan(100);
  await page.locator(".list").evaluate((list) => (list.scrollTop = list.scrollHeight));
  const last = app.button(/Explanation 2,048/);
  await expect(last).toBeInViewport();
  await last.click();
  await expect(app.node("way(10, 11, r)")).toHaveClass(/chosen/);
});

test("2^100 explanations are counted, and paged smallest first", async ({ app, page }) => {
  const legs = lines(
    100,
    (index) => `way(${index}, ${index + 1}). way(${index}, by${index}). way(by${index}, ${index + 1}).`,
  );
  await app.openProgram(`at(0). at(Y) :- at(X), way(X, Y). ?- at(100).\n${legs}`);
  await app.expectStatus("complete", "1,267,650,600,228,229,401,496,703,205,376 explanations");
  await expect(page.getByText("Found by a decision diagram")).toBeVisible();
  await expect(app.explanations.first()).toContainText("102 statements");
  await expect(page.getByRole("group", { name: "Sizes" })).toContainText(/Size 102.*202/);
  await app.button("Later explanations").click();
  await expect(app.explanations.first()).toContainText("Explanation 100,001");
  await page.getByLabel("Start the list at").fill(String(2n ** 100n));
  await expect(app.explanations).toHaveText([/202 statements/]);
  await app.explanations.click();
  await expect(app.node("at(by99)")).toHaveClass(/chosen/);
});
