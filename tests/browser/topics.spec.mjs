// The topics beside the explanations: provenance, probability, repairs, blame and more.
import { ENDLESS, expect, test } from "./app.mjs";

const WAYS = `[a] 0.9 :: link(x, y).
[b] 0.5 :: link(y, z).
[c] 0.4 :: link(x, z).
[s] at(x).
[r] at(Q) :- at(P), link(P, Q).
?- at(z).
`;

test("a polynomial links its variables to statements, and its terms to proofs", async ({ app }) => {
  await app.openProgram(WAYS);
  await app.button("Provenance").click();
  await expect(app.topicPanel.getByRole("heading")).toHaveText(["how", "trio", "why", "explanations", "lineage"]);
  await app.button("how").click();
  await expect(app.topicPanel.locator(".term")).toHaveText(["csr", "absr2"]);
  await app.topicPanel.locator("var", { hasText: "b" }).hover();
  await expect(app.line("[b]")).toHaveClass(/highlighted/);
  await app.topicPanel.locator(".term").last().click();
  await expect(app.topicPanel.locator(".line .fact")).toHaveText([
    "at(z)",
    "at(y)",
    "at(x)",
    "link(x, y)",
    "link(y, z)",
  ]);
  await expect(app.node("link(x, z)")).not.toHaveClass(/chosen/);
  await app.topicPanel.getByRole("textbox").fill("a c s r");
  await app.page.keyboard.press("Enter");
  await expect(app.topicPanel).toContainText("That monomial is not in its how provenance");
});

test("a semiring relabels the graph, and a weight is edited in place", async ({ app, page }) => {
  await app.openProgram(WAYS, "&topic=provenance&semiring=count");
  await expect(app.node("at(z)").locator(".note")).toHaveText("2");
  await app.button("tropical").click();
  await expect(app.node("at(y)").locator(".note")).toHaveText("0.9");
  await page.getByLabel("Weight of c").fill("2");
  await page.keyboard.press("Tab");
  await expect(app.node("at(z)").locator(".note")).toHaveText("1.4");
  await expect(app.editor).toContainText("[c] 2 :: link(x, z).");
  await expect(page.getByLabel("Weight of s")).toBeFocused();
  await app.openTopic("Probability");
  await expect(app.topicPanel).toContainText("the weight 2 has no meaning");
  await app.editor.press("ControlOrMeta+z");
  await expect(app.topicPanel.locator(".value")).toHaveText("0.67");
});

test("an infinite value shows its cycle", async ({ app }) => {
  await app.open("#example=journeys&topic=provenance&semiring=count");
  await expect(app.topicPanel.locator(".value")).toHaveText("∞");
  await expect(app.topicPanel.locator(".line .fact")).toHaveCount(3);
  await expect(app.node("reach(castle)")).toHaveClass(/chosen/);
});

test("a repair is previewed through the switches, and travels in the link", async ({ app }) => {
  await app.open("#example=lawn&topic=repairs");
  await app.button(/^Repair 2/).click();
  await app.expectStatus("complete", "Not entailed");
  await expect(app.topicPanel.locator(".consequences .fact")).toHaveText([
    "green(lawn)",
    "runs(sprinkler)",
    "wet(lawn)",
  ]);
  await expect(app.node("wet(lawn)")).toHaveClass(/lost/);
  const reader = await app.elsewhere();
  await reader.page.goto(await app.share());
  await expect(reader.button(/^Repair 2/)).toHaveAttribute("aria-pressed", "true");
  await app.button(/^Repair 2/).click();
  await app.expectStatus("complete", "2 explanations");
});

test("blame shades the editor and the graph", async ({ app }) => {
  await app.openProgram(WAYS, "&topic=blame");
  await expect(app.line("[r]")).toHaveClass(/shade-4/);
  await expect(app.node("link(x, y)")).toHaveClass(/shade-2/);
  await expect(app.node("link(x, y)").locator(".note")).toHaveText("1/2");
  await app.button("Relevance").click();
  await expect(app.topicPanel.locator(".blame-score")).toHaveText([
    "necessary",
    "necessary",
    "relevant",
    "relevant",
    "relevant",
  ]);
});

test("the best explanations are ranked while the search for all goes on", async ({ app }) => {
  await app.openProgram(ENDLESS, "&topic=ranking&order=size");
  await expect(app.topicPanel.locator(".explanation").first()).toContainText("way(0, 39)");
  await app.expectStatus("running");
});

test("a switch evaluates negation afresh, and an assumption leads to why not", async ({ app }) => {
  await app.open("#example=discounts&view=proof");
  await app.view.getByRole("button", { name: "owes(ben)" }).click();
  await expect(app.topicPanel).toContainText("paid(ben)holds, but would have to be false");
  await app.switch(4).click();
  await app.expectStatus("complete", "1 explanation.");
  await expect(app.page.getByText("1 of 7 facts lost").or(app.page.getByText("1 gained"))).toBeVisible();
});

test("a hypothesis is added to the editor with one click", async ({ app }) => {
  await app.open("#example=child");
  await expect(app.topicPanel.locator(".hypothesis")).toContainText(["A < 10"]);
  await app.button("Add hypothesis 1").click();
  await app.expectStatus("complete", "1 explanation.");
  await expect(app.editor).toContainText("age(kevin, 9).");
});

test("a null looks different, and says what it stands for", async ({ app }) => {
  await app.open("#lesson=nulls");
  await expect(app.node("manager(_B1)")).toHaveClass(/with-null/);
  await expect(app.node("manager(_B1)")).toHaveAccessibleName(/some boss of ann, by r1/);
});

test("a bound leaves the goal unknown until it is raised", async ({ app }) => {
  await app.openProgram("n(0). n(X + 1) :- n(X). ?- n(7).", "&depth=4");
  await app.expectStatus("stopped", "Unknown.");
  await app.button("Go to depth 8").click();
  await app.expectStatus("stopped", "1 explanation found within a bound.");
  await app.openTopic("Termination");
  await expect(app.topicPanel.locator(".card.non-member")).toContainText(["Bounded arithmetic"]);
});
