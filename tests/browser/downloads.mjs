// Catches what the page downloads.
import { mkdirSync, readFileSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "@playwright/test";

/** Where this process's Firefox saves files. */
export const FIREFOX_DOWNLOADS = fileURLToPath(new URL(`../../test-results/downloads-${process.pid}`, import.meta.url));

/** Playwright hears of no download from Firefox ESR, so its folder is watched. */
async function catchInFolder(start) {
  rmSync(FIREFOX_DOWNLOADS, { recursive: true, force: true });
  mkdirSync(FIREFOX_DOWNLOADS, { recursive: true });
  await start();
  // Until a file is whole, it is empty, and its content is in a second one.
  const isWhole = (name) =>
    !name.endsWith(".part") && statSync(join(FIREFOX_DOWNLOADS, name), { throwIfNoEntry: false })?.size > 0;
  await expect.poll(() => readdirSync(FIREFOX_DOWNLOADS).map(isWhole)).toEqual([true]);
  return readFileSync(join(FIREFOX_DOWNLOADS, readdirSync(FIREFOX_DOWNLOADS)[0]));
}

/** The bytes of the file that `start` makes the page download. */
export async function catchDownload(page, start) {
  if (page.context().browser().browserType().name() === "firefox") return catchInFolder(start);
  const [download] = await Promise.all([page.waitForEvent("download"), start()]);
  return readFileSync(await download.path());
}
