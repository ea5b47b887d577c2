// Measures the built page in Chromium. For each file: the time from opening it to its first explanation
// on screen, the time to the end of the search, and the longest task on the main thread while it is used.
//
//   scripts/build && CHROMIUM=$(which chromium) node scripts/bench/page.mjs FILE[=GOAL]...
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { chromium } from "@playwright/test";
import { serve } from "../../tests/browser/server.mjs";

/** Runs in the page. The clock starts with the navigation, or, for a text too long for a link, with the paste. */
async function timeSearch({ program, goal }) {
  const nextFrame = () => new Promise(requestAnimationFrame);
  const state = () => document.querySelector("[data-testid=status]").dataset.state;
  const isLong = program.length > 1e6;
  const start = performance.now();
  location.hash = `program=${isLong ? "" : encodeURIComponent(program)}&goal=${encodeURIComponent(goal)}`;
  await nextFrame();
  if (isLong) {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", program);
    document.querySelector(".cm-content").dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    await nextFrame();
  }
  await nextFrame();
  window.longestTask = 0;
  const recordTasks = (tasks) =>
    (window.longestTask = Math.max(window.longestTask, ...tasks.getEntries().map((task) => task.duration)));
  new PerformanceObserver(recordTasks).observe({ type: "longtask" });
  while (state() === "running" && !document.querySelector("[data-testid=explanation]")) await nextFrame();
  const msToFirst = performance.now() - start;
  while (state() === "running") await nextFrame();
  return { msToFirst, msToEnd: performance.now() - start };
}

/** Scrolls the list, picks an explanation, opens each tab, switches a statement off, and types. */
async function interact(page) {
  const waitUntilIdle = async () => {
    await page.locator("[data-testid=status]:not([data-state=running])").waitFor();
    await page.waitForTimeout(300);
  };
  await page.locator(".list").evaluate((list) => (list.scrollTop = list.scrollHeight / 2));
  await waitUntilIdle();
  const selectors = [
    ".explanation >> nth=-1",
    ...[2, 3, 4, 5, 6, 1].map((tab) => `.tabs button:nth-of-type(${tab})`),
    ".switch >> nth=0",
  ];
  for (const selector of selectors) {
    await page.locator(selector).dispatchEvent("click");
    await waitUntilIdle();
  }
  await page.locator(".cm-content").press("Space");
  await waitUntilIdle();
  await page.waitForTimeout(600);
}

const site = await serve();
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
console.log("| File | First explanation, ms | Finished, ms | Longest task, ms |\n|---|---|---|---|");
for (const [file, goal = ""] of process.argv.slice(2).map((argument) => argument.split("="))) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(`${site.url}#program=`);
  await page.locator("[data-state=complete]").waitFor();
  // Loading ends with the service worker filling its cache.
  await page.evaluate(() => navigator.serviceWorker.ready);
  await page.waitForTimeout(1000);
  const { msToFirst, msToEnd } = await page.evaluate(timeSearch, { program: readFileSync(file, "utf8"), goal });
  await interact(page);
  const longestTask = Math.round(await page.evaluate(() => window.longestTask)) || "< 50";
  console.log(`| ${[basename(file), Math.round(msToFirst), Math.round(msToEnd), longestTask].join(" | ")} |`);
  await page.close();
}
await browser.close();
site.close();
