// OWL files and typed axioms.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "./app.mjs";

const zoo = (extension) => readFileSync(new URL(`../ontologies/zoo.${extension}`, import.meta.url));

async function pick(app, name, buffer) {
  await app.button("Examples").click();
  const [chooser] = await Promise.all([app.page.waitForEvent("filechooser"), app.button(/^Open files/).click()]);
  await chooser.setFiles({ name, buffer, mimeType: "application/octet-stream" });
}

test("an OWL file opens on its classes, which lead to explanations", async ({ app, page }) => {
  await app.openProgram("mine.");
  await pick(app, "zoo.rdf.gz", gzipSync(zoo("rdf")));
  await expect(app.topicPanel).toContainText("The ontology is inconsistent.");
  await expect(app.editor).toContainText("InverseObjectProperties(:eats :eatenBy)");
  await app.topicPanel.getByRole("button", { name: "Hunter", exact: true }).click();
  await app.button("Why? 'big cat' ⊑ Hunter").click();
  await app.expectStatus("complete", "1 explanation.");
  await expect(app.explanations).toContainText("'big cat' ⊑ Animal ⊓ ∃eats.Animal");
  await app.switch(0).click();
  await app.expectStatus("complete", "Not entailed");

  await pick(app, "broken.owl.gz", gzipSync(zoo("ofn")).subarray(0, 100));
  await expect(app.alert).toContainText("broken.owl.gz:1:1: the file cannot be unpacked");
  await page.goBack();
  await page.goBack();
  await expect(app.editor).toHaveText("mine.");
});

test("a dropped file keeps its text, and a weight is edited in it", async ({ app, page }) => {
  await app.open();
  await app.expectStatus("complete");
  await app.editor.evaluate(
    (editor, text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], "zoo.ofn"));
      editor.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    String(zoo("ofn")),
  );
  await expect(app.topicPanel).toContainText("Hunter");
  await app.goal.fill("Animal(:leo)");
  await app.openTopic("Probability");
  await app.topicPanel.getByRole("textbox", { name: /diet/ }).fill("0.25");
  await page.keyboard.press("Enter");
  await expect(app.editor).toContainText("0.25 :: SubClassOf(Annotation");
  await expect(app.topicPanel).toContainText("0.25");
});

test("what is skipped is listed, and leaves a goal unknown", async ({ app }) => {
  await app.openProgram("[crowd] Hall ⊑ ≥100 seats.\nCat ⊑ Animal.\nDog ⊑ Animal.\n?- Hall ⊑ ≥99 seats.");
  await app.expectStatus("stopped", "Unknown.");
  await expect(app.topicPanel).toContainText("Hall ⊑ ≥100 seats");
  await app.goal.fill("Hall and Cat <= Animal");
  await app.expectStatus("stopped", "1 explanation from the supported axioms.");
  await expect(app.topicPanel).toContainText("skipped, in whole or in part");
  await app.goal.fill("Cat ⊑ Dog");
  await app.expectStatus("complete", "Not entailed");
});

test("the rewriting tree is drawn, for a query and for its negation", async ({ app }) => {
  await app.open("#example=students");
  await expect(app.topicPanel).toContainText("2 paths.");
  await expect(app.topicPanel.locator(".subtree .subtree .query.matched")).toContainText("ForeignStudent(ann)");
  await app.goal.fill("AssociateProfessor(ann)");
  await app.button("Why it cannot hold").click();
  await expect(app.topicPanel).toContainText("assumed by the query");
});

test("an inconsistent ontology says so in the status and among the classes, and offers to explain why", async ({
  app,
}) => {
  await app.openProgram("Cat(tom). Dog(tom). Cat ⊓ Dog ⊑ ⊥. Bird ⊑ Pet. ?- Bird(tom).");
  await app.expectStatus("complete", "No proof of its own.");
  await app.button("Classes").click();
  await expect(app.topicPanel).toContainText("The ontology is inconsistent.");
  await app.button("Why is it inconsistent?").click();
  await expect(app.goal).toHaveValue("false");
  await app.expectStatus("complete", "1 explanation.");
});
