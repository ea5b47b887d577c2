// The forms in which Share hands a document out: the link, its QR code, embed code and a file.
import { createHash } from "node:crypto";
import { inflateSync } from "node:zlib";
import readQrCode from "jsqr";
import { PNG } from "pngjs";
import { MANAGER, drop, expect, lines, test } from "./app.mjs";
import { catchDownload } from "./downloads.mjs";

/** Comments that do not compress. Each adds about 36 characters to a link. */
const noise = (count) =>
  lines(count, (index) => `% ${createHash("sha224").update(`${index}`).digest("base64url").slice(0, 32)}`);

const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());
const unpack = (link) => JSON.parse(inflateSync(Buffer.from(/#v\d=([\w-]+)/.exec(link)[1], "base64url")));

/** What a camera reads off the screen. */
async function scan(page) {
  const { data, width, height } = PNG.sync.read(await page.screenshot());
  return readQrCode(new Uint8ClampedArray(data), width, height)?.data;
}

for (const [length, program, minLength] of [
  ["short", MANAGER, 0],
  ["long", MANAGER + noise(41), 1600],
]) {
  test(`the enlarged QR code of a ${length} link scans`, async ({ app, page }) => {
    await app.openProgram(program, "&projector");
    await app.expectStatus("complete");
    await page.getByTestId("share").click();
    const link = await page.getByLabel("Link", { exact: true }).inputValue();
    expect(link.length).toBeGreaterThan(minLength);
    await page.locator("#share").getByRole("button", { name: "Enlarge the QR code" }).click();
    expect(await scan(page)).toBe(link);
    await page.keyboard.press("Escape");
    await page.keyboard.press("Escape");
    for (const [width, height] of [
      [1280, 720],
      [1440, 900],
      [1024, 768],
    ]) {
      await page.setViewportSize({ width, height });
      await page.getByTestId("share").click();
      await app.button("Enlarge the QR code").click();
      expect(await scan(page)).toBe(link);
      await app.button("Close").click();
      await page.keyboard.press("Escape");
    }
  });
}

test("after Copy as an exercise, the QR code and the embed code are of the exercise", async ({ app, page }) => {
  await app.openProgram(MANAGER);
  await page.getByTestId("share").click();
  await expect(page.locator("#share")).toContainText("with its answers");
  await app.button("Copy as an exercise").click();
  await expect(page.getByText("Exercise link copied.")).toBeVisible();
  const link = await clipboard(page);
  await app.button("Copy embed code").click();
  await expect(page.getByText("Exercise embed code copied.")).toBeVisible();
  await expect(page.locator("#share")).toContainText("The answers are hidden");
  expect(await clipboard(page)).toContain(`src="${link}&amp;embed"`);
  await app.button("Enlarge the QR code").click();
  expect(await scan(page)).toBe(link);
  await app.button("Close").click();

  await app.button("Copy with the answers").click();
  await app.button("Copy embed code").click();
  await expect(page.getByText("Embed code copied.", { exact: true })).toBeVisible();
  expect(unpack(await clipboard(page)).exercise).toBeUndefined();
});

test("an exercise's link holds no answer, and sharing an exercise gives one", async ({ app, page }) => {
  await app.openProgram(
    MANAGER,
    "&topic=repairs&preview=f1&monomial=f1,r1&chosen=f1,r1&view=proof&semiring=why&fix=r3",
  );
  await page.getByTestId("share").click();
  await app.button("Copy as an exercise").click();
  await expect(page.getByText("Exercise link copied.")).toBeVisible();
  const link = await clipboard(page);
  expect(unpack(link)).toEqual({ program: MANAGER, fix: ["r3"], exercise: true });

  await page.keyboard.press("Escape");
  await page.goto(link);
  await app.expectStatus("complete", "Can you find them all?");
  await page.getByTestId("share").click();
  await app.button("Copy embed code").click();
  await expect(page.getByText("Exercise embed code copied.")).toBeVisible();
  expect(unpack(await clipboard(page)).exercise).toBe(true);
  await app.button("Copy as an exercise").click();
  await expect(app.button("Copy with the answers")).toHaveCount(0);
});

test("the file that stands in for a long exercise link is an exercise", async ({ app, page }) => {
  await app.openProgram(MANAGER + noise(300));
  await page.getByTestId("share").click();
  await app.button("Copy as an exercise").click();
  const file = await catchDownload(page, () => app.button("Save as one file").click());
  await drop(app, { "rules.wherefore": file });
  await app.expectStatus("complete", "Can you find them all?");
});
