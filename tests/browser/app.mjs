// The page object, and a `test` that fails on any error in the console or request to another origin.
import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { test as base, expect } from "@playwright/test";
import { catchDownload } from "./downloads.mjs";
import { serve } from "./server.mjs";

export { expect };

export const MANAGER = `[f1] boss(alice, alice).
[r1] manager(X) :- boss(X, _).
[r2] ceo(X) :- boss(X, X).
[r3] manager(X) :- ceo(X).
?- manager(alice).
`;

export const ROADS = `road(a, b). road(b, d). road(a, c). road(c, d).
route(X, Y) :- road(X, Y).
route(X, Z) :- route(X, Y), road(Y, Z).
?- route(a, d).
`;

/** `count` lines, each made from its index. */
export const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

/** A program with 2^legs explanations. */
export const choices = (legs) =>
  `at(0). at(Y) :- at(X), way(X, Y, _). ?- at(${legs}).\n${lines(legs, (index) => `way(${index}, ${index + 1}, l). way(${index}, ${index + 1}, r).`)}`;

/** So many explanations, in so tangled a graph, that no method lists or counts them. */
export const ENDLESS = `at(0). at(Y) :- at(X), way(X, Y). ?- at(39).\n${lines(40, (from) => lines(40, (to) => `way(${from}, ${to}).`))}`;

/** A chase that runs for hours in little memory: it looks for a cycle of odd length where there is none. */
export const SLOW_CHASE = `${lines(30, (from) => lines(30, (to) => `e(l${from}, r${to}). e(r${to}, l${from}).`))}
odd :- e(A, B), e(B, C), e(C, D), e(D, E), e(E, F), e(F, G), e(G, H), e(H, I), e(I, A).`;

/** A sample of a stored format. */
export const frozen = (name) => readFileSync(new URL(`../frozen/${name}`, import.meta.url), "utf8").trim();

export class App {
  constructor(page, url) {
    Object.assign(this, { page, url });
    this.status = page.getByTestId("status");
    this.explanations = page.getByTestId("explanation");
    this.graph = page.getByTestId("graph");
    this.topicPanel = page.getByTestId("topic-panel");
    this.goal = page.getByTestId("goal");
    this.editor = page.getByRole("textbox", { name: "Rules and facts" });
    this.alert = page.getByRole("alert");
    this.view = page.getByRole("region", { name: "Views" });
  }

  async open(fragment = "") {
    await this.page.goto(this.url + fragment);
  }

  async openProgram(program, settings = "") {
    await this.open(`#program=${encodeURIComponent(program)}${settings}`);
  }

  async expectStatus(state, text = "") {
    await expect(this.status).toContainText(text);
    await expect(this.status).toHaveAttribute("data-state", state);
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: typeof name === "string" });
  }

  /** Clicks a tab or, if it has none, its entry under More. Tabs may yet come and go while the answer arrives. */
  async choose(group, name) {
    // The answer decides which choices have a tab.
    await this.page.locator("main[data-freshness=fresh], .status:not([data-state=running])").first().waitFor();
    const tabs = this.page.getByRole("group", { name: group, exact: true });
    const choice = tabs.getByRole("button", { name, exact: true }).first();
    await expect(async () => {
      if (!(await choice.isVisible())) await tabs.getByRole("button", { name: /^More/ }).click({ timeout: 2000 });
      await choice.click({ timeout: 2000 });
    }).toPass();
    // A tab that came while the menu was open leaves it open.
    if (await tabs.locator(":popover-open").count()) await this.page.keyboard.press("Escape");
  }

  /** Opens a topic, or sets the mode. */
  openTopic(name) {
    return this.choose("Topic", name);
  }

  openView(name) {
    return this.choose("View", name);
  }

  node(text) {
    return this.graph.getByRole("button", { name: new RegExp(`^${text.replace(/[()]/g, "\\$&")}[, ]`) });
  }

  line(text) {
    return this.editor.locator(".cm-line", { hasText: text });
  }

  /** The switch in the margin of the nth statement. */
  switch(index) {
    return this.page.locator(`.switch[data-statements="${index}"]`);
  }

  async append(text) {
    await this.editor.press("ControlOrMeta+End");
    await this.page.keyboard.insertText(text);
    // The editor reads what the browser inserted by the next frame.
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
  }

  /** Puts the cursor after the first occurrence of a text in the open file. */
  async putCursorAfter(text) {
    await expect(this.editor).toContainText(text);
    const offset = (await this.editor.locator(".cm-line").allTextContents()).join("\n").indexOf(text) + text.length;
    await this.editor.press("ControlOrMeta+Home");
    for (let passed = 0; passed < offset; passed++) await this.page.keyboard.press("ArrowRight");
  }

  async replaceText(text) {
    await expect(this.editor).not.toHaveAttribute("aria-readonly", "true");
    await this.editor.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async share() {
    await this.page.getByTestId("share").click();
    await expect(this.page.getByText("Link copied.")).toBeVisible();
    await this.page.keyboard.press("Escape");
    return this.page.url();
  }

  /** What a link to the page holds. */
  async sharedDocument() {
    const [, packed] = (await this.share()).match(/#v\d=([\w-]+)/);
    return JSON.parse(inflateSync(Buffer.from(packed, "base64url")));
  }

  async download(name) {
    await this.button("Export").click();
    return catchDownload(this.page, () => this.button(name).click());
  }

  /** The same site in a browser that has never seen it. */
  async elsewhere(options = {}) {
    const context = await this.page.context().browser().newContext(options);
    return new App(await context.newPage(), this.url);
  }
}

/** Opens a site that `serve` has started, and waits until the service worker has cached it. */
export async function visit(page, site, fragment = "") {
  const app = new App(page, site.url);
  await app.open(fragment);
  await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller !== null)).toBe(true);
  return app;
}

/** Drops files on the page, given their contents by name. */
export async function drop(app, files) {
  await app.status.waitFor();
  const contents = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")]);
  await app.page.evaluate((encodedFiles) => {
    const dataTransfer = new DataTransfer();
    for (const [name, content] of encodedFiles)
      dataTransfer.items.add(new File([Uint8Array.from(atob(content), (character) => character.charCodeAt(0))], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, contents);
}

export const test = base.extend({
  /** Errors that a test brings about on purpose. */
  expectedErrors: [/^$/, { option: true }],
  app: async ({ page, expectedErrors }, use) => {
    const site = await serve();
    const faults = [];
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url().includes(new URL(site.url).origin) || faults.push(request.url()));
    await use(new App(page, site.url));
    site.close();
    expect(faults.filter((fault) => !expectedErrors.test(fault))).toEqual([]);
  },
});
