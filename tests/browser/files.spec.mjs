// Documents of several files, their formats, and large data.
import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { drop, expect, lines, test } from "./app.mjs";

const ROUTES = "route(X, Y) :- road(X, Y).\nroute(X, Z) :- route(X, Y), road(Y, Z).\n?- route(a, c).\n";
const NEMO = '@import road :- csv { resource = "data/road.csv.gz" } .\ntwo(?x, ?z) :- road(?x, ?y), road(?y, ?z) .\n';

const tab = (app, name) => app.page.getByRole("group", { name: "Files" }).getByRole("button", { name });

test("several files are tabs, each with its own lines, and a link holds them all @firefox", async ({ app, page }) => {
  await app.open();
  await drop(app, { "road.csv": "\ufefffrom;to\r\na;b\r\nb;c\r\n", "routes.dl": ROUTES });
  await expect(app.editor).toContainText("route(X, Y)");
  await app.expectStatus("complete", "1 explanation.");
  await expect(page.getByRole("group", { name: "Headers" })).toContainText("taken for a header in road.csv");
  await tab(app, "road.csv").click();
  await expect(app.line("b;c")).toHaveClass(/is-chosen/);
  await expect(page.getByLabel("Format")).toContainText("CSV (automatic)");
  await page.getByLabel("First row").selectOption("First row: header");
  await expect(page.getByRole("group", { name: "Headers" })).toHaveCount(0);
  await app.append("a;c\n");
  await app.expectStatus("complete", "2 explanations.");
  await app.switch(4).click();
  await app.expectStatus("complete", "1 explanation.");
  expect(String(await app.download("Save road.csv"))).toBe("from;to\na;b\nb;c\na;c\n");
  expect(String(await app.download("rules as DLGP"))).toContain("[f2] road(b, c).");

  const link = await app.share();
  const other = await app.elsewhere();
  expect(link).toContain("#v2=");
  await other.page.goto(link);
  await other.expectStatus("complete", "1 explanation.");
  await tab(other, "road.csv").click();
  await expect(other.line("a;c")).toHaveClass(/is-off/);
  await page.goto("about:blank");
  await app.open();
  await expect(tab(app, "road.csv")).toBeVisible();
});

test("the format is shown, and can be changed", async ({ app, page }) => {
  await app.openProgram("b(1). b(2). 0.5::h :- b(_). 0.1::k.\n", "&goal=h&topic=probability");
  await expect(app.topicPanel.locator(".value")).toHaveText("0.5");
  await page.getByLabel("Format").selectOption("ProbLog");
  await expect(app.topicPanel.locator(".value")).toHaveText("0.75");
  await app.append("query(h). query(k).");
  await expect(page.getByText("The files also ask")).toContainText("k");
  await app.openProgram('.decl p(x: symbol)\np("a").\n');
  await expect(page.getByLabel("Format")).toContainText("Soufflé (automatic)");
  await app.expectStatus("complete", "1 explanation.");
});

test("a missing import is asked for, and large data is a table", async ({ app, page }) => {
  await app.open();
  await app.expectStatus("complete");
  await drop(app, { "two.rls": NEMO });
  await app.expectStatus("error");
  await expect(app.explanations.first()).toBeHidden();
  await expect(page.getByRole("group", { name: "Problems" })).toContainText("road.csv is not among the files");
  await drop(app, { "road.csv.gz": gzipSync(lines(5000, (index) => `n${index},n${index + 1}`)) });
  await app.goal.fill("two(n4000, ?z)");
  await app.expectStatus("complete", "1 explanation.");
  const rows = page.getByRole("group", { name: "Rows" }).getByRole("row");
  await expect(rows.first()).toHaveText(/4001\s+f4001n4000n4001/);
  await expect(app.editor).toBeHidden();
  await page.setViewportSize({ width: 390, height: 800 });
  await rows.first().scrollIntoViewIfNeeded();
  await expect(rows.first()).toBeInViewport();
  await page.getByLabel("Find rows").fill("n4002");
  await expect(rows).toHaveCount(2);
  await rows.first().getByRole("button").click();
  await app.button("Switch off").click();
  await app.expectStatus("complete", "Not entailed");
  await app.button("As text").click();
  await expect(app.editor).toContainText("n0,n1");
});

test("what is too large for a link is offered as one file, which opens again", async ({ app, page }) => {
  await app.open();
  const noise = lines(3000, (index) => `x${index},y${randomBytes(600).toString("hex")}`);
  await drop(app, { "routes.dl": ROUTES, "road.csv": `a,b\nb,c\n${noise}` });
  await expect(tab(app, "road.csv")).toBeVisible();
  await app.expectStatus("complete", "1 explanation.");
  await page.getByTestId("share").click();
  await expect(page.getByText("This is too large for a link.")).toBeVisible();
  const [download] = await Promise.all([page.waitForEvent("download"), app.button("Save as one file").click()]);
  expect(download.suggestedFilename()).toBe("routes.wherefore");

  const other = await app.elsewhere();
  await other.open();
  await drop(other, { "routes.wherefore": await readFile(await download.path()) });
  await expect(tab(other, "road.csv")).toBeVisible();
  await other.expectStatus("complete", "1 explanation.");
  await expect(other.explanations).toContainText("road(b, c)");
});

test("a file that is no text is named, and what was open stays", async ({ app }) => {
  await app.openProgram("mine.");
  await drop(app, { "book.xlsx": "PK\u0003\u0004" });
  await expect(app.alert).toContainText("an Excel workbook");
  await expect(app.editor).toHaveText("mine.");
});

test("an unsupported statement is a warning, until the goal depends on it", async ({ app, page }) => {
  await app.openProgram("node(1).\n{ picked(X) : node(X) }.\n", "&format=clingo&goal=node(1)");
  const problems = page.getByRole("group", { name: "Problems" });
  await app.expectStatus("complete", "1 explanation.");
  await expect(problems).toContainText("Warning, line 2");
  await app.goal.fill("picked(1)");
  await app.expectStatus("error");
  await expect(problems).toContainText("the goal may depend on it");
  await app.goal.fill("node(1)");
  await app.expectStatus("complete", "1 explanation.");
});
