// Exercises and lessons.
import { MANAGER, expect, test } from "./app.mjs";

test("an exercise travels in the link, hides the answers, and judges each pick @firefox", async ({ app, page }) => {
  await app.openProgram(MANAGER);
  await page.getByTestId("share").click();
  await app.button("Copy as an exercise").click();
  await expect(page.getByText("Exercise link copied.")).toBeVisible();
  const student = await app.elsewhere();
  await student.page.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await student.expectStatus("complete", "Can you find them all?");
  await expect(student.explanations).toHaveCount(0);
  await expect(student.page.locator(".is-chosen, .node")).toHaveCount(0);

  const handIn = async (ids, verdict) => {
    for (const id of ids) await student.page.getByRole("checkbox", { name: id }).click();
    await student.button("Check").click();
    await expect(student.page.getByTestId("verdict")).toContainText(verdict);
  };
  await handIn(["f1", "r3"], "Nothing that you picked gives ceo(alice)");
  await handIn(["r1"], "still follows without r3");
  await handIn(["r3"], "Right: 1 of 2 found");
  await handIn(["r1", "r2", "r3"], "Right: 2 of 2 found");
});

test("every step of every lesson opens", async ({ app, page }) => {
  await app.open();
  for (let lesson = 1; lesson <= 16; lesson++) {
    await app.button("Lessons").click();
    await app.button(new RegExp(`^${lesson}\\.`)).click();
    const counter = page.getByText(/^Step 1 of/);
    const steps = Number((await counter.textContent()).split(" ").at(-1));
    for (let step = 2; step <= steps; step++) {
      await app.button("Next").click();
      await expect(page.getByText(`Step ${step} of`)).toBeVisible();
      await app.expectStatus("complete");
    }
  }
  await page.reload();
  await expect(page.getByRole("heading", { name: "Counting needs more care" })).toBeVisible();
});

test.describe(() => {
  test.use({ expectedErrors: /404/ });

  test("a lesson that is missing gets a message", async ({ app }) => {
    await app.open("#lesson=nothing");
    await expect(app.alert).toContainText("could not be loaded");
  });
});

test("a lesson's steps have addresses, and lead on to the other lessons @firefox", async ({ app, page }) => {
  await app.open("#lesson=cycles&step=3");
  await app.button("Next").click();
  expect(await app.share()).toMatch(/#lesson=cycles&step=4$/);
  await app.button("More lessons").click();
  await expect(app.button(/What a derivation is/)).toBeVisible();
  await page.goBack();
  await expect(page.getByText("Step 3 of 4")).toBeVisible();
});
