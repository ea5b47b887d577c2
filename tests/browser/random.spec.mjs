// Makes random edits, switches, undos and reloads, and after each compares the page with a fresh one from its own link.
// WHEREFORE_SEEDS multiplies the number of runs.
import { ROADS, drop, expect, test } from "./app.mjs";

const SEEDS = 3 * Number(process.env.WHEREFORE_SEEDS ?? 1);
const STEPS = 15;
const PROGRAMS = [
  ROADS,
  `road(c, b).\n${ROADS}`,
  "[f1] rain.\n[f2] hose.\n[f3] roof.\nwet :- rain, not roof.\nwet :- hose.\n?- wet.\n",
];
const GOALS = ["route(a, b)", "route(a, X)", "wet", "route(d, a)"];
const TOPICS = ["Explanations", "Provenance", "Probability", "Repairs", "Blame"];
const VIEWS = ["Graph", "Proof", "Table", "Facts"];

/** Mulberry32. The function returns a whole number below its argument. */
function generator(seed) {
  return (bound) => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), seed | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % bound;
  };
}

/** Runs in the page. While the text has an error, the results are marked as stale, and a fresh page has none. */
function describePage() {
  const all = (selector, describe = (element) => element.textContent) =>
    [...document.querySelectorAll(selector)].map(describe);
  const classes = (element) => [...element.classList].filter((name) => !/highlighted/.test(name)).join(" ");
  const status = document.querySelector("[data-testid=status]");
  const source = {
    state: status?.dataset.state,
    title: all(".title, .notes", (box) => box.value),
    files: all(".files .names button"),
    text: all(".cm-line"),
    problems: all(".problem"),
    tabs: all(":is(.topics, .tabs) [aria-pressed=true]"),
  };
  if (source.state === "error") return source;
  return {
    ...source,
    status: status?.textContent,
    goal: document.querySelector("[data-testid=goal]")?.value,
    hints: all(".hints"),
    switches: all(".switch", (element) => `${element.dataset.id} ${classes(element)}`),
    answers: all(".answers"),
    pressed: all(".answers [aria-pressed=true]"),
    weights: all(".weight input", (box) => box.value),
    view: all(".text-view"),
    nodes: all(".node", (node) => `${node.textContent} ${classes(node)}`).toSorted(),
  };
}

/** What a user may do. Each does nothing if its control is not there. */
function actions(app, random) {
  const { page } = app;
  const pick = (items) => items[random(items.length)];
  const any = async (locator, act = (element) => element.click()) => {
    const [count, index] = [await locator.count(), random(1000)];
    if (count > 0) await act(locator.nth(index % count));
  };
  const moveCursor = async () => {
    await app.editor.press("ControlOrMeta+Home");
    for (let line = random(4); line > 0; line--) await page.keyboard.press("ArrowDown");
    for (let column = random(16); column > 0; column--) await page.keyboard.press("ArrowRight");
  };
  const atCursor = (act) => async () => {
    await moveCursor();
    await act();
  };
  const toggle = () => any(page.locator(".switch"));
  const undo = () => any(page.locator("[aria-label=Undo]:visible:enabled"));
  return Object.entries({
    toggle,
    toggleAgain: toggle,
    lock: () => any(page.locator(".switch"), (element) => element.click({ modifiers: ["Shift"] })),
    typeSpace: atCursor(() => page.keyboard.type(" ")),
    deleteCharacter: atCursor(() => page.keyboard.press("Delete")),
    addFact: () => app.append(`\nroad(${pick([..."abc"])}, ${pick([..."bcd"])}).`),
    paste: () => app.replaceText(pick(PROGRAMS)),
    undo,
    undoByKey: () => app.editor.press("ControlOrMeta+z"),
    redo: () => any(page.locator("[aria-label=Redo]:visible:enabled")),
    reload: () => page.reload(),
    goal: () => app.goal.fill(pick(GOALS)),
    topic: () => app.openTopic(pick(TOPICS)),
    view: () => app.openView(pick(VIEWS)),
    mode: () => app.openTopic(pick(["Rules and facts", "Facts only", "Rules only"])),
    choose: () => any(page.locator("button.explanation:visible")),
    weigh: () =>
      any(page.locator(".weight input:visible"), async (box) => {
        await box.fill(pick(["0.5", "0.25", ""]));
        await box.press("Enter");
      }),
    addTable: async () => {
      const name = `more${random(1000)}.csv`;
      await drop(app, { [name]: "x,y\n" });
      await expect(app.editor).toHaveText("x,y");
    },
  });
}

for (let seed = 1; seed <= SEEDS; seed++) {
  test(`the page equals a fresh one from its own link: seed ${seed}`, async ({ app, page }) => {
    const random = generator(seed);
    const choices = actions(app, random);
    const fresh = await app.elsewhere({ viewport: page.viewportSize() });
    const done = [];
    await app.openProgram(ROADS, seed % 2 ? "&topic=probability" : "");
    await app.expectStatus("complete");
    for (let step = 0; step < STEPS; step++) {
      // Two actions in a row leave the worker no time between them.
      for (let count = 1 + random(2); count > 0; count--) {
        const [name, act] = choices[random(choices.length)];
        done.push(name);
        await app.status.waitFor();
        await act();
      }
      // Which file's tab is open is no part of a link.
      await page.locator(".files .names button").first().click();
      await expect(app.status).not.toHaveAttribute("data-state", "running");
      const link = await app.share();
      await fresh.page.goto("about:blank");
      await fresh.page.goto(link);
      await expect(async () => {
        const [shown, expected] = await Promise.all([page.evaluate(describePage), fresh.page.evaluate(describePage)]);
        expect(shown.state).not.toBe("running");
        expect(shown, done.join(", ")).toEqual(expected);
      }).toPass({ timeout: 15_000, intervals: [100] });
    }
    await fresh.page.context().close();
  });
}
