// On a phone nothing hides in a box that looks complete, and on any screen a box that scrolls looks it.
import { ROADS, choices, drop, expect, lines, test } from "./app.mjs";

const VIEWS = ["Graph", "Proof", "Sentences", "Table", "Facts", "Method"];

/** Runs in the page. Lists what is wider than the screen, and each control that an inner box cuts off. */
function findLayoutFaults() {
  const faults = new Set();
  const { scrollWidth, clientWidth } = document.documentElement;
  if (scrollWidth > clientWidth) faults.add(`the page is ${scrollWidth} px wide`);
  const controls = document.querySelectorAll("main :is(button, input, select, textarea, .statement, .step-details li)");
  for (const control of controls) {
    if (!control.checkVisibility() || control.closest(".visually-hidden, .canvas, .virtual")) continue;
    const inner = control.getBoundingClientRect();
    for (let box = control.parentElement; box.tagName !== "MAIN"; box = box.parentElement) {
      const { display, overflowX } = getComputedStyle(box);
      if (overflowX === "visible" || display === "contents") continue;
      const outer = box.getBoundingClientRect();
      const name = `${control.textContent || control.ariaLabel} in .${box.className}`;
      if (inner.top < outer.top - 1 || inner.bottom > outer.bottom + 1) faults.add(`cut off below: ${name}`);
      // A table or a tree may be wider than any phone. Its box then has to show that it scrolls.
      if (box.dataset.more?.includes("right")) break;
      if (inner.right > outer.right + 1) faults.add(`cut off at the side: ${name}`);
    }
  }
  for (const notes of document.querySelectorAll("textarea"))
    if (notes.scrollHeight > notes.clientHeight + 1) faults.add("the notes are cut off");
  return [...faults];
}

const expectNoLayoutFaults = (page, where) => expect.poll(() => page.evaluate(findLayoutFaults), where).toEqual([]);

async function walkTopics(app) {
  await app.expectStatus("complete");
  const choices = app.page.locator(".topics > [aria-pressed], .topics > .menu > .entry strong");
  for (const tab of await choices.allTextContents()) {
    await app.openTopic(tab);
    if (tab !== "Explanations") {
      await expect(app.topicPanel).toHaveAttribute("aria-busy", "false");
      await expect(app.topicPanel).not.toBeEmpty();
    }
    await expectNoLayoutFaults(app.page, tab);
  }
}

for (const viewport of [
  { width: 390, height: 844 },
  { width: 360, height: 640 },
]) {
  test.describe(`at ${viewport.width} px`, () => {
    test.use({ viewport, hasTouch: true });

    test("no topic, view or exercise hides a control or is too wide", async ({ app, page }) => {
      await app.open("#example=journeys");
      await walkTopics(app);
      await app.openProgram("A ⊑ B. B ⊑ ∃r.C. ∃r.C ⊑ D. A(a).", "&goal=D(a)");
      await expect(app.button("Classes")).toBeVisible();
      await walkTopics(app);
      await app.openProgram(choices(4));
      await app.expectStatus("complete", "16 explanations");
      for (const view of VIEWS) {
        await app.openView(view);
        await expect(app.view.locator(".node, .text-view > *").first()).toBeVisible();
        await expectNoLayoutFaults(page, view);
      }
      for (const [fragment, shown] of [
        ["#example=metro&exercise", ".option"],
        ["#example=journeys&topic=provenance&monomial=ab,bh,s,r^2", ".field-group.answered"],
        ["#example=lawn&goal=slippery(road)", ".hypothesis"],
        ["#example=lawn&projector", ".projector .explanation"],
        ["#example=lawn&embed", ".embed .explanation"],
        ["#lesson=cycles", ".lesson"],
      ]) {
        await app.open(fragment);
        await expect(page.locator(shown).first()).toBeVisible();
        await expectNoLayoutFaults(page, fragment);
      }
    });

    test("many files and many problems flow in the page", async ({ app, page }) => {
      await app.open();
      const names = Array.from({ length: 12 }, (_, index) => `a-part-of-the-rules-${index}.dl`);
      await drop(app, Object.fromEntries(names.map((name, index) => [name, `p${index}(X) :- q.`])));
      await app.expectStatus("error", `The first is at ${names[0]} line 1`);
      await expectNoLayoutFaults(page, "files");
    });

    test("while one types, the error is in sight, in the status and under the editor", async ({ app, page }) => {
      await app.openProgram(`${lines(40, (index) => `town(t${index}).`)}\n${ROADS}`);
      await app.expectStatus("complete");
      await app.button("Edit").click();
      await app.append("far(X, Oops) :- town(X).");
      await app.expectStatus("error", "At line 45");
      await expect(app.status).toContainText("Oops");
      const problem = page.getByRole("group", { name: "Problems" }).getByRole("button").first();
      for (const part of [app.status, problem, app.line("Oops")]) await expect(part).toBeInViewport({ ratio: 0.95 });
    });
  });
}

test("a box that scrolls shows on which side it has more @firefox", async ({ app, page }) => {
  const list = page.locator(".list");
  await app.openProgram(choices(8));
  await app.expectStatus("complete", "256 explanations");
  for (const width of [1440, 390]) {
    await page.setViewportSize({ width, height: 844 });
    await list.evaluate((box) => box.scrollTo(0, 0));
    await expect(list).toHaveAttribute("data-more", "below");
    expect(await list.evaluate((box) => getComputedStyle(box, "::after").content)).toContain("More");
    await list.evaluate((box) => box.scrollTo(0, box.scrollHeight));
    await expect(list).toHaveAttribute("data-more", "above");
  }
  await app.openProgram(ROADS);
  await app.expectStatus("complete", "2 explanations");
  await expect(list).toHaveAttribute("data-more", "");
});
