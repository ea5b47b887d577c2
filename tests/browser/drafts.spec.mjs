// Nothing is lost: drafts in the browser's storage, several tabs, lessons, exercises and the history.
import { App, MANAGER, ROADS, choices, drop, expect, frozen, lines, test } from "./app.mjs";

const storedKeys = (page) => page.evaluate(() => Object.keys(localStorage));

/** Waits until the database has all that was typed. Opening the menu saves at once, and lists after that. */
async function listDrafts(app) {
  await app.button("Drafts").click();
  await expect(app.page.locator("#drafts")).not.toContainText("Loading");
  const titles = await app.page.locator("#drafts .entry strong").allTextContents();
  await app.page.keyboard.press("Escape");
  return titles;
}

async function openTab(app) {
  const tab = new App(await app.page.context().newPage(), app.url);
  await tab.open();
  await tab.status.waitFor();
  return tab;
}

const block = (page, names) =>
  page.addInitScript((blocked) => {
    const get = () => {
      throw new DOMException("blocked", "SecurityError");
    };
    for (const name of blocked) Object.defineProperty(window, name, { get });
  }, names);

test("the draft survives a reload, even at once @firefox", async ({ app, page }) => {
  await app.open();
  await app.append("mine.");
  await page.reload();
  await expect(app.editor).toContainText("mine.");
  await app.expectStatus("complete", "2 explanations");
});

test("opening and editing a link leaves the draft alone", async ({ app, page }) => {
  await app.open();
  await app.append("mine.");
  await app.openProgram(MANAGER);
  await expect(app.editor).toContainText("boss");
  await app.open();
  await expect(app.editor).toContainText("mine.");

  await app.openProgram(MANAGER);
  await expect(app.editor).toContainText("boss");
  await app.append("theirs.");
  await page.reload();
  await expect(app.editor).toContainText("theirs.");
  await app.button("Drafts").click();
  await app.button(/slippery lawn/).click();
  await expect(app.editor).toContainText("mine.");
});

test("two tabs do not overwrite each other's draft", async ({ app, page, context }) => {
  await app.open();
  await app.append("first.");
  await page.reload();
  const other = new App(await context.newPage(), app.url);
  await other.open();
  await other.append(" left.");
  await other.page.reload();
  await app.append(" right.");
  await page.reload();
  await other.page.reload();
  await expect(app.editor).toContainText("first. right.");
  await expect(other.editor).toContainText("first. left.");
});

test(
  "drafts of versions 1 and 2 move to the database, and others are left alone",
  { tag: "@firefox" },
  async ({ app, page }) => {
    await app.open("#example=lawn");
    const old = {
      "wherefore.draft.one": frozen("draft-v1.json"),
      "wherefore.mark.one": "token",
      "wherefore.draft.two": frozen("draft-v2.json"),
      "wherefore.draft.later": '{"version":9}',
    };
    await page.evaluate((items) => Object.assign(localStorage, items) && null, old);
    const titles = await listDrafts(app);
    expect(titles.toSorted()).toEqual(["0.5::wet(X) :- rain(X).", "A title"]);
    expect(await storedKeys(page)).toEqual(["wherefore.draft.later"]);
    await page.reload();
    await app.button("Drafts").click();
    await app.button(/^A title/).click();
    await expect(page.getByLabel("Notes")).toHaveValue("Some <notes>");
    await app.button("Drafts").click();
    await app.button(/^0.5::wet/).click();
    await app.expectStatus("complete", "1 explanation.");
    await expect(app.button(/^more.dl/)).toBeVisible();
  },
);

test("the page asks the browser to keep its storage, but not before there is a draft", async ({ app, page }) => {
  await page.addInitScript(() => (navigator.storage.persist = async () => (window.hasAsked = true)));
  await app.open();
  await app.expectStatus("complete");
  expect(await page.evaluate(() => window.hasAsked)).toBeUndefined();
  await app.append("mine.");
  await expect.poll(() => page.evaluate(() => window.hasAsked)).toBe(true);
});

test("a tab that only changes its view or its switches does not make its stale text the newest", async ({ app }) => {
  await app.open();
  await app.append("first.");
  await listDrafts(app);
  const stale = await openTab(app);
  await app.append(" second.");
  await listDrafts(app);
  await stale.openView("Proof");
  await stale.goal.fill("wet(lawn)");
  expect(await listDrafts(stale)).toHaveLength(1);
  for (const index of [0, 1]) {
    await stale.switch(index).click();
    expect(await listDrafts(stale)).toHaveLength(2);
  }
  await expect((await openTab(app)).editor).toContainText("first. second.");
});

test("a tab that only changes its view does not make the other one's next edit a copy", async ({ app }) => {
  await app.open();
  await app.append("first.");
  await listDrafts(app);
  const other = await openTab(app);
  await other.openView("Proof");
  await listDrafts(other);
  await app.append(" second.");
  expect(await listDrafts(app)).toHaveLength(1);
});

test("pasting another program over a draft with a title leaves that draft as it was", async ({ app }) => {
  await app.open();
  await app.append("mine.");
  await app.editor.press("ControlOrMeta+a");
  await app.editor.press("Delete");
  await listDrafts(app);
  await app.replaceText(ROADS);
  await app.expectStatus("complete", "2 explanations");
  expect(await listDrafts(app)).toEqual([expect.stringContaining("road(a, b)"), "The slippery lawn"]);
  await app.button("Drafts").click();
  await app.button(/^The slippery lawn/).click();
  await expect(app.editor).toContainText("mine.");
});

test("a tab and its duplicate each reload their own text", async ({ app, page }) => {
  await app.open();
  await app.append("first.");
  await listDrafts(app);
  const duplicate = await openTab(app);
  await duplicate.page.evaluate((state) => history.replaceState(state, ""), await page.evaluate(() => history.state));
  await duplicate.page.reload();
  await app.append(" left.");
  await listDrafts(app);
  await duplicate.append(" right.");
  await listDrafts(duplicate);
  await page.reload();
  await expect(app.editor).toContainText("first. left.");
});

test("a draft that the storage does not give is named as missing, and the next reload finds it", async ({
  app,
  page,
}) => {
  await page.addInitScript(() => {
    if (sessionStorage.isBlocked) IDBFactory.prototype.open = undefined;
  });
  await app.open();
  await app.append("mine.");
  await listDrafts(app);
  await page.evaluate(() => sessionStorage.setItem("isBlocked", "yes"));
  await page.reload();
  await expect(app.alert).toContainText("could not be found");
  await page.evaluate(() => sessionStorage.clear());
  await page.reload();
  await expect(app.editor).toContainText("mine.");
});

test("an exercise in a lesson remembers what was found when its step is opened again", async ({ app, page }) => {
  await app.open("#lesson=derivation&step=5");
  await app.expectStatus("complete");
  for (const id of ["f3", "r1"]) await page.getByRole("checkbox", { name: id }).check();
  await app.button("Check").click();
  await expect(page.locator(".exercise .found")).toHaveCount(1);
  await app.button("Back").click();
  await expect(page.locator(".exercise")).toHaveCount(0);
  await app.button("Next").click();
  await expect(page.locator(".exercise .found")).toHaveCount(1);
});

/** Rows that are long and few, so that reading them is quick. */
const table = (megabytes) => lines(megabytes * 100, (index) => `${index},${"x".repeat(10_000)}`);

test("a 20 MB table is saved, and so is what is typed beside it just before a reload", async ({ app, page }) => {
  await app.openProgram(ROADS);
  await drop(app, { "big.csv": table(20) });
  await expect(app.button(/^big.csv/)).toBeVisible();
  await listDrafts(app);
  await app.button(/^rules.dl/).click();
  await app.append("last :- big(1999, _).");
  await page.reload();
  await expect(app.editor).toContainText("last :- big");
  await app.goal.fill("last");
  await app.expectStatus("complete", "1 explanation.");
  await expect(app.alert).toHaveCount(0);
});

test("if there is no room for a table, the rules are saved, and the page says what is not", async ({ app, page }) => {
  await page.addInitScript(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (value, key) {
      if (value.length > 1e6) throw new DOMException("full", "QuotaExceededError");
      return put.call(this, value, key);
    };
  });
  await app.openProgram(ROADS);
  await drop(app, { "big.csv": table(3) });
  await expect(app.alert).toContainText("has no room for big.csv");
  await app.button(/^rules.dl/).click();
  await app.append("mine.");
  await listDrafts(app);
  const later = await openTab(app);
  await expect(later.editor).toContainText("mine.");
  await expect(later.alert).toContainText("had no room for big.csv");
});

test("without the database, a draft still outlasts a reload", async ({ app, page }) => {
  await block(page, ["indexedDB"]);
  await app.open();
  for (const text of ["first.", " second."]) {
    await app.append(text);
    await page.reload();
    await expect(app.editor).toContainText(text);
  }
  expect(await listDrafts(app)).toHaveLength(1);
  await expect(app.alert).toHaveCount(0);
});

test("with all storage blocked, the page says so and keeps the text", async ({ app, page }) => {
  await block(page, ["indexedDB", "localStorage"]);
  await app.open();
  await app.append("mine.");
  await expect(app.alert).toContainText("full or blocked");
  await app.button("Examples").click();
  await app.button(/^A blank page/).click();
  await app.expectStatus("complete", "Nothing to explain yet");
  await page.goBack();
  await expect(app.editor).toContainText("mine.");
});

test("a lesson stays open around what it made the user do", { tag: "@firefox" }, async ({ app, page }) => {
  const expectEditedStep = async (somewhere) => {
    await expect(somewhere.page.getByText("Step 2 of 3")).toBeVisible();
    await somewhere.expectStatus("complete", "1 explanation.");
  };
  await app.open("#lesson=why-not&step=2");
  await app.button(/^Add.*hypothesis 1/).click();
  await expectEditedStep(app);
  await page.reload();
  await expectEditedStep(app);
  await app.button("Next").click();
  await expect(page.getByText("Step 3 of 3")).toBeVisible();
  await page.evaluate(() => history.back());
  await expectEditedStep(app);
  await expectEditedStep(await openTab(app));
  const other = await app.elsewhere();
  await other.page.goto(await app.share());
  await expectEditedStep(other);
});

test("an exercise remembers what was found, after a reload and when its link is opened again", async ({
  app,
  page,
}) => {
  const handIn = async (ids, verdict) => {
    for (const id of ids) await page.getByRole("checkbox", { name: id }).check();
    await app.button("Check").click();
    await expect(page.getByTestId("verdict")).toContainText(verdict);
  };
  await app.openProgram(MANAGER, "&exercise");
  await handIn(["f1", "r1"], "1 of 2 found");
  await page.reload();
  await expect(page.locator(".exercise .found")).toHaveText([/✓ Found 1.*f1.*r1/]);
  await listDrafts(app);
  await page.goto("about:blank");
  await app.openProgram(MANAGER, "&exercise");
  await handIn(["f1", "r2", "r3"], "2 of 2 found");
  page.once("dialog", (dialog) => dialog.accept());
  await app.button("Start again").click();
  await expect(page.locator(".exercise .found")).toHaveCount(0);
});

test("the back button never sets an old switch on a newer text", async ({ app, page }) => {
  await app.open("#example=lawn");
  await app.switch(0).click();
  await app.node("wet(lawn)").click();
  await app.switch(0).click();
  await app.putCursorAfter("[f1");
  await page.keyboard.type("0] p. [f1");
  await page.goBack();
  await expect(app.goal).toHaveValue("slippery(lawn)");
  await app.expectStatus("complete", "2 explanations");
});

test("holding an arrow key stays within Safari's 100 history calls, and the last choice is kept", async ({
  app,
  page,
}) => {
  await page.addInitScript(() => {
    window.historyCalls = 0;
    for (const name of ["pushState", "replaceState"]) {
      const write = history[name].bind(history);
      history[name] = (...parts) => {
        if (++window.historyCalls > 100) throw new DOMException("too often", "SecurityError");
        write(...parts);
      };
    }
  });
  await app.openProgram(choices(6));
  await app.expectStatus("complete", "64 explanations");
  await app.explanations.first().focus();
  for (const key of ["ArrowDown", "ArrowUp", "ArrowDown"])
    for (let row = 0; row < 40; row++) await page.keyboard.press(key);
  expect(await page.evaluate(() => window.historyCalls)).toBeLessThan(100);
  await page.reload();
  await expect(app.explanations.nth(40)).toHaveAttribute("aria-pressed", "true");

  await page.evaluate(() => (window.historyCalls = 100));
  await app.button("Examples").click();
  await app.button(/^The slippery lawn/).click();
  await expect(app.goal).toHaveValue("slippery(lawn)");
  await page.evaluate(() => (window.historyCalls = 0));
  await expect(page).toHaveURL(/#example=lawn$/);
});
