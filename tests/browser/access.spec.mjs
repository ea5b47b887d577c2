// Accessibility: contrast and roles, the keyboard, and a phone.
import AxeBuilder from "@axe-core/playwright";
import { MANAGER, expect, test } from "./app.mjs";

const VIEWS = ["graph", "proof", "sentences", "table", "facts", "chase", "search"];

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing serious: ${colorScheme}`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    const audit = async (where) => {
      const { violations } = await new AxeBuilder({ page }).analyze();
      const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
      expect(serious.map(({ id, nodes }) => `${where}: ${id} ${nodes.map(({ html }) => html.slice(0, 150))}`)).toEqual(
        [],
      );
    };
    for (const settings of [
      ...VIEWS.map((view) => `&view=${view}`),
      "&exercise",
      "&without=r2",
      "&goal=manger(alice)",
    ]) {
      await app.openProgram(MANAGER, settings);
      await app.expectStatus("complete");
      if (settings.includes("manger")) await expect(app.topicPanel).toContainText("hypothesis");
      await audit(settings);
    }
    for (const topic of [
      "ranking",
      "provenance&monomial=ab,bh,s,r^2",
      "probability",
      "repairs&preview=bh,ch",
      "blame",
      "termination",
    ]) {
      await app.open(`#example=journeys&topic=${topic}`);
      await expect(app.topicPanel).toHaveAttribute("aria-busy", "false");
      await expect(app.topicPanel).not.toBeEmpty();
      await audit(topic);
    }
    await app.append("oops(");
    await app.expectStatus("error");
    await audit("stale");
    await app.open("#lesson=cycles");
    await page.getByTestId("share").click();
    await audit("lesson and share");
  });
}

test("the graph works by keyboard, and has a text equivalent", async ({ app, page }) => {
  await app.openProgram("a. b :- a. c :- b.");
  await expect(page.getByRole("list", { name: "The graph as text" })).toContainText(
    "r2 derives c from b (in the chosen explanation)",
  );
  await app.graph.press("Enter");
  await expect(app.node("c")).toBeFocused();
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("Enter");
  await expect(app.goal).toHaveValue("b");
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await app.expectStatus("complete", "Not entailed");
});

test("the list works by keyboard", async ({ app, page }) => {
  await app.openProgram(MANAGER);
  await app.explanations.first().focus();
  await page.keyboard.press("ArrowDown");
  await expect(app.explanations.nth(1)).toHaveAttribute("aria-pressed", "true");
  await expect(app.explanations.nth(1)).toBeFocused();
});

test("a phone shows it all within its width, and works by touch", async ({ app }) => {
  const phone = await app.elsewhere({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });
  await phone.openProgram(MANAGER);
  await phone.node("ceo(alice)").tap();
  await expect(phone.goal).toHaveValue("ceo(alice)");
  await phone.switch(2).scrollIntoViewIfNeeded();
  await phone.switch(2).tap();
  await phone.expectStatus("complete", "Not entailed");
  for (const view of ["Proof", "Table", "Method"]) {
    await phone.openView(view);
    expect(await phone.page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  }
});
