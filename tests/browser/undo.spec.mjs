// One history of changes to the text, the switches, the weights and the files.
import { MANAGER, ROADS, drop, expect, test } from "./app.mjs";

test(
  "undo takes back a switch, a weight and typing in turn, and leaves the goal",
  { tag: "@firefox" },
  async ({ app, page }) => {
    await app.openProgram(ROADS, "&topic=probability");
    await expect(app.button("Undo")).toBeHidden();
    await app.append("%");
    await page.getByLabel("Weight of f1").pressSequentially("0.5");
    await page.keyboard.press("Enter");
    await app.goal.fill("route(a, b)");
    await expect(app.topicPanel.locator(".value")).toHaveText("0.5");
    await app.switch(0).click();
    await app.expectStatus("complete", "Not entailed");

    await page.keyboard.press("ControlOrMeta+z");
    await expect(app.topicPanel.locator(".value")).toHaveText("0.5");
    await page.keyboard.press("ControlOrMeta+z");
    await expect(app.topicPanel.locator(".value")).toHaveText("1");
    await expect(page.getByLabel("Weight of f1")).toHaveValue("");
    await page.keyboard.press("ControlOrMeta+z");
    await expect(app.editor).not.toContainText("%");
    await page.keyboard.press("ControlOrMeta+z");
    await expect(app.button("Undo")).toBeDisabled();
    await expect(app.goal).toHaveValue("route(a, b)");

    await page.keyboard.press("ControlOrMeta+Shift+z");
    await app.button("Redo").click();
    await app.button("Redo").click();
    await app.expectStatus("complete", "Not entailed");
    await expect(app.editor).toContainText("0.5 :: road(a, b).");
  },
);

test("the editor stays where it is when Undo appears", async ({ app, page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await app.openProgram(MANAGER);
  await app.expectStatus("complete");
  const { y } = await app.switch(1).boundingBox();
  await app.switch(1).click();
  await app.expectStatus("complete", "1 explanation.");
  await expect(app.button("Undo")).toBeVisible();
  expect((await app.switch(1).boundingBox()).y).toBe(y);
});

test("what is typed in the goal's box is undone there", async ({ app, page }) => {
  await app.openProgram(MANAGER);
  await app.switch(1).click();
  await app.expectStatus("complete", "1 explanation.");
  await app.goal.press("End");
  await page.keyboard.type("x");
  await page.keyboard.press("ControlOrMeta+z");
  await expect(app.goal).toHaveValue("manager(alice)");
  await expect(app.switch(1)).toHaveClass(/is-off/);
});

test("a file that has an open one's name replaces it only if the user agrees, and undo brings it back", async ({
  app,
  page,
}) => {
  await app.openProgram(ROADS.replace(/.*\n/, ""));
  await drop(app, { "road.csv": "a,b\n" });
  await expect(app.editor).toHaveText("a,b");
  await app.append("b,d\n");
  await app.expectStatus("complete", "1 explanation.");

  const answer = async (reply) => {
    const [dialog] = await Promise.all([page.waitForEvent("dialog"), drop(app, { "road.csv": "x,y\n" })]);
    expect(dialog.message()).toContain("road.csv is open already");
    await dialog[reply]();
  };
  await answer("dismiss");
  await expect(app.editor).toContainText("b,d");
  await answer("accept");
  await app.expectStatus("complete", "Not entailed");
  await app.button("rules.dl").click();
  await page.keyboard.press("ControlOrMeta+z");
  await expect(app.editor).toHaveText("a,bb,d");

  page.once("dialog", (dialog) => dialog.accept());
  await app.button("Remove this file").click();
  await app.expectStatus("complete", "Not entailed");
  await app.button("Undo").click();
  await app.expectStatus("complete", "1 explanation.");
});
