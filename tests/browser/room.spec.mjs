// A graph that a room can read: its size on the screen, the graph alone, panes, scopes, motion and dragging.
import { readFileSync } from "node:fs";
import { MANAGER, choices, expect, lines, test } from "./app.mjs";

const TRAVEL = readFileSync(new URL("./travel.dl", import.meta.url), "utf8");
/** One short proof, among more facts than any screen can label. */
const CROWD = `goal :- near(0). near(X) :- seen(X). ?- goal.\n${lines(60, (index) => `seen(${index}).`)}`;

test.use({ viewport: { width: 1280, height: 720 } });

const fact = (app, text) => app.graph.locator(`[data-atom="${text}"]`);
const scopes = (app) => app.page.getByRole("group", { name: "How much to draw" });
const legend = (app) => app.page.getByRole("list", { name: "Legend" }).getByRole("listitem");

async function settle(app) {
  await app.expectStatus("complete");
  await expect(app.graph.locator(".node").first()).toBeVisible();
  // The camera starts to move a frame or two after its cause.
  const isAtRest = (graph) =>
    new Promise((resolve) => {
      let frames = 0;
      const watch = () => {
        if (graph.ariaBusy === "true") resolve(false);
        else if (++frames === 5) resolve(true);
        else requestAnimationFrame(watch);
      };
      watch();
    });
  await expect.poll(() => app.graph.evaluate(isAtRest)).toBe(true);
}

async function open(app, program, settings) {
  await app.page.goto("about:blank");
  await app.openProgram(program, settings);
  await settle(app);
}

async function centreOf(locator) {
  const { x, y, width, height } = await locator.locator("rect").last().boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

const distance = (from, to) => Math.hypot(from.x - to.x, from.y - to.y);

/** What is on the screen: the smallest label in pixels, the facts without one, and the nodes that cannot be seen whole. */
const measure = (app) =>
  app.graph.evaluate((graph) => {
    const labelsIn = (element) => [...element.querySelectorAll("text")].filter((text) => text.getClientRects().length);
    const pixels = (text) => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a;
    const isHidden = (element) => {
      const { left, right, top, bottom } = element.getBoundingClientRect();
      return [left, right].some((x) => [top, bottom].some((y) => !graph.contains(document.elementFromPoint(x, y))));
    };
    const unlabelled = [...graph.querySelectorAll("[data-atom]")].filter((node) => !labelsIn(node).length);
    return {
      smallest: Math.min(...labelsIn(graph).map(pixels)),
      unlabelled: unlabelled.map((node) => node.dataset.atom),
      hidden: [...graph.querySelectorAll(".node"), ...labelsIn(graph)].filter(isHidden).map((node) => node.textContent),
    };
  });

test("the graph alone has labels that a room can read @firefox", async ({ app }) => {
  for (const [scope, pixels] of [
    ["proof", 16],
    ["relevant", 13],
    ["whole", 12],
  ]) {
    await open(app, TRAVEL, `&scope=${scope}&alone`);
    const { smallest, unlabelled, hidden } = await measure(app);
    expect(smallest, scope).toBeGreaterThanOrEqual(pixels);
    expect(hidden, scope).toEqual([]);
    await expect(fact(app, "attends(ada, icdt)").locator("text").first()).toContainText("attends");
    await expect(app.graph.locator(".chosen[data-atom]:has(text)")).toHaveCount(9); // The facts of the shortest proof.
    if (scope !== "whole") {
      expect(unlabelled, scope).toEqual([]);
      await expect(app.graph.locator(".fold")).toHaveCount(0);
    }
    if (scope === "relevant") await expect(fact(app, "train(cologne, basel)")).toBeVisible();
  }
});

test("the graph is alone by a button, a key or a link, and Escape leaves it", async ({ app, page }) => {
  await open(app, TRAVEL, "&view=graph");
  const usual = await app.graph.boundingBox();
  expect(usual.width * usual.height).toBeGreaterThan((1280 * 720) / 3);
  await app.button("Graph alone").click();
  await expect(page).toHaveURL(/&alone$/);
  await expect(app.graph).toBeFocused();
  for (const pane of [app.editor, app.explanations.first(), app.button("Examples")]) await expect(pane).toBeHidden();
  for (const part of [app.goal, app.status, scopes(app)]) await expect(part).toBeInViewport({ ratio: 1 });
  const alone = await app.graph.boundingBox();
  expect(alone.width * alone.height).toBeGreaterThan(1280 * 720 * 0.88);

  // The first Escape only closes the pop-up of Share.
  expect(await app.share()).toMatch(/#v1=.*&alone$/);
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(page.url());
  await page.keyboard.press("Escape");
  await expect(app.editor).toBeVisible();
  await expect(page).not.toHaveURL(/alone/);
  await app.goal.press("f");
  await expect(app.editor).toBeVisible();
  await app.graph.press("f");
  await expect(app.editor).toBeHidden();

  await open(app, MANAGER, "&view=table&alone");
  await expect(fact(app, "manager(alice)")).toBeVisible();
});

test("a clicker steps through the explanations, however many", async ({ app, page }) => {
  const stepper = page.getByRole("group", { name: "Step through the answer" });
  await open(app, TRAVEL, "&scope=relevant&alone");
  await expect(fact(app, "flight(paris, milan)")).toHaveClass(/chosen/);
  await page.keyboard.press("PageDown");
  await expect(stepper).toHaveText("2 of 3");
  await expect(fact(app, "flight(paris, milan)")).not.toHaveClass(/chosen/);
  await app.graph.press("ArrowRight");
  await app.button("Next").click();
  await expect(stepper).toHaveText("3 of 3");
  await page.keyboard.press("PageUp");
  await expect(stepper).toHaveText("2 of 3");

  await open(app, choices(7), "&scope=proof&alone");
  for (let number = 2; number <= 48; number++) {
    await page.keyboard.press("PageDown");
    await expect(stepper).toHaveText(`${number} of 128`);
  }
});

test("the replay of the chase frames what has been derived so far", async ({ app, page }) => {
  await open(app, `p0. ${lines(12, (index) => `p${index + 1} :- p${index}.`)}`, "&view=chase&alone");
  const first = await measure(app);
  const stepper = page.getByRole("group", { name: "Step through the answer" });
  for (let round = 1; round <= 12; round++) {
    await page.keyboard.press("PageDown");
    await expect(stepper).toHaveText(`Round ${round}`);
  }
  await settle(app);
  const last = await measure(app);
  expect(last.hidden).toEqual([]);
  expect(first.smallest).toBeGreaterThan(last.smallest);
});

test("panes are resized and folded away, and the browser remembers", async ({ app, page }) => {
  await open(app, MANAGER);
  const width = async () => Math.round((await app.graph.boundingBox()).width);
  const usual = await width();
  const separator = page.getByRole("separator", { name: "Width of the editor" });
  await separator.hover();
  const { x, y, width: thickness, height } = await separator.boundingBox();
  await page.mouse.down();
  await page.mouse.move(x + thickness / 2 + 100, y + height / 2, { steps: 3 });
  await page.mouse.up();
  await expect.poll(width).toBe(usual - 100);
  await expect(separator).toHaveAttribute("aria-valuenow", "33");
  await separator.press("ArrowLeft");
  await expect(separator).toHaveAttribute("aria-valuenow", "31");
  await app.button("Hide the answers").click();
  await expect(app.explanations.first()).toBeHidden();
  const wide = await width();
  expect(wide).toBeGreaterThan(usual + 150);

  await page.reload();
  await settle(app);
  expect(await width()).toBe(wide);
  await separator.press("Enter");
  await expect(app.editor).toBeHidden();
  await app.open("#lesson=cycles");
  await expect(page.getByText(/^Step 1 of/)).toBeVisible();
  await app.button("Show the answers").click();
  await separator.dblclick();
  await expect.poll(width).toBe(usual);
});

test("projector mode makes labels no smaller, keeps the scopes, and covers no node", async ({ app }) => {
  for (const scope of ["proof", "relevant", "whole"]) {
    await open(app, TRAVEL, `&scope=${scope}`);
    const usual = await measure(app);
    await open(app, TRAVEL, `&scope=${scope}&projector`);
    const projected = await measure(app);
    expect(projected.smallest, scope).toBeGreaterThan(usual.smallest);
    expect([...usual.hidden, ...projected.hidden], scope).toEqual([]);
    await expect(scopes(app)).toBeVisible();
  }
});

test("the control shows the scope that is drawn, and the legend only what is in the picture", async ({ app }) => {
  await open(app, MANAGER);
  await expect(scopes(app).getByRole("button", { pressed: true })).toHaveAccessibleName("Everything");
  await expect(legend(app)).toHaveText(["in the chosen explanation", "in another explanation"]);
  await app.button("One proof").click();
  await expect(legend(app)).toHaveText(["in the chosen explanation"]);
  expect((await app.sharedDocument()).scope).toBe("proof");

  await open(app, "a. b :- a.");
  await expect(scopes(app)).toBeHidden();
  await open(app, "a. goal :- a, b. b :- c. ?- goal.");
  await expect(fact(app, "b")).toHaveClass(/missing/);
  await expect(legend(app)).toContainText(["missing"]);
  await expect(scopes(app).getByRole("button")).toHaveCount(2);
  await app.button("Everything").click();
  await expect(fact(app, "b")).toHaveCount(0);
  await app.button("Nearest attempts").click();
  await expect(fact(app, "b")).toBeVisible();
});

test("a click or zooming in brings back what gave way, in place; zoomed far out, labels go", async ({ app, page }) => {
  await open(app, TRAVEL, "&scope=whole");
  const dot = fact(app, await app.graph.locator(".dot").first().getAttribute("data-atom"));
  const place = await centreOf(dot);
  await page.mouse.click(place.x, place.y);
  await expect(dot.locator("text").first()).toBeVisible();
  await settle(app);
  expect(distance(place, await centreOf(dot))).toBeLessThan(2);

  await open(app, CROWD, "&scope=whole&alone");
  const labelled = () => app.graph.locator("[data-atom]:has(text)").count();
  const before = await labelled();
  const pointer = await centreOf(fact(app, "near(0)"));
  await page.mouse.move(pointer.x, pointer.y);
  for (let notch = 0; notch < 4; notch++) await page.mouse.wheel(0, -200);
  await expect.poll(labelled).toBeGreaterThan(before);
  await settle(app);
  expect(distance(pointer, await centreOf(fact(app, "near(0)")))).toBeLessThan(8);
  await app.button("Fit to view").click();
  await expect.poll(labelled).toBe(before);

  for (let press = 0; press < 6; press++) {
    await app.graph.press("-");
    await settle(app);
    expect((await measure(app)).smallest).toBeGreaterThan(9);
  }
  await expect(app.graph.locator("text").first()).toBeHidden();
});

for (const reducedMotion of ["no-preference", "reduce"]) {
  test(`a change of scope keeps the focus, and glides as the user prefers: ${reducedMotion}`, async ({ app, page }) => {
    await page.emulateMedia({ reducedMotion });
    await open(app, TRAVEL, "&scope=proof&alone");
    const node = fact(app, "reach(lille, paris)");
    await node.focus();
    await node.evaluate((element) => {
      window.moves = 0;
      new MutationObserver(() => window.moves++).observe(element, { attributeFilter: ["transform"] });
    });
    await app.button("All explanations").dispatchEvent("click");
    await expect(fact(app, "train(cologne, basel)")).toBeVisible();
    await settle(app);
    await expect(node).toBeFocused();
    const moves = await page.evaluate(() => window.moves);
    if (reducedMotion === "reduce") expect(moves).toBe(1);
    else expect(moves).toBeGreaterThan(1);
  });
}

test("a node is dragged, its links follow, and the link keeps it there @firefox", async ({ app, page }) => {
  await open(app, TRAVEL, "&scope=proof&alone");
  await expect(app.button("Put back")).toBeHidden();
  const node = fact(app, "reach(lille, paris)");
  const routes = () =>
    app.graph.locator(".link path").evaluateAll((paths) => paths.map((path) => path.getAttribute("d")));
  const [home, routesAtHome] = [await centreOf(node), await routes()];
  const away = { x: home.x + 40, y: home.y + (home.y < 360 ? 70 : -70) };
  await page.mouse.move(home.x, home.y);
  await page.mouse.down();
  await page.mouse.move(away.x, away.y, { steps: 4 });
  await expect.poll(routes).not.toEqual(routesAtHome);
  await page.mouse.up();
  await expect(app.button("Put back")).toBeVisible();
  await expect(app.goal).toHaveValue("attends(ada, icdt)");

  const link = await app.share();
  await page.goto("about:blank");
  await page.goto(link);
  await settle(app);
  expect(distance(away, await centreOf(node))).toBeLessThan(6);
  await node.press("Shift+ArrowLeft");
  await expect.poll(async () => away.x - (await centreOf(node)).x).toBeGreaterThan(10);
  await app.button("Put back").click();
  await expect.poll(async () => distance(home, await centreOf(node))).toBeLessThan(6);
});

test.describe(() => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true });

  test("on a phone a sideways touch drags a node, and an upward one scrolls the page", async ({ app, page }) => {
    await open(app, MANAGER);
    const session = await page.context().newCDPSession(page);
    const swipe = async (right, down) => {
      await fact(app, "ceo(alice)").scrollIntoViewIfNeeded();
      const { x, y } = await centreOf(fact(app, "ceo(alice)"));
      for (let step = 0; step <= 6; step++) {
        const touchPoints = [{ x: x + (right * step) / 6, y: y + (down * step) / 6 }];
        await session.send("Input.dispatchTouchEvent", { type: step ? "touchMove" : "touchStart", touchPoints });
      }
      await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    };
    await swipe(60, 0);
    await app.button("Put back").click();
    await settle(app);
    await page.evaluate(() => scrollTo(0, 0));
    await swipe(0, -120);
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(50);
    await expect(app.button("Put back")).toBeHidden();
  });
});
