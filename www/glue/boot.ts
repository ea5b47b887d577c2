// Starts the page's WebAssembly. It is a file of its own because the content security policy forbids inline scripts.
// It is no module, so that it runs even where modules are refused, and can say so.
import { OtherReleaseError, loadModule, refreshHttpCache } from "./release-files";
import { PAGE_MODULE, STAMP } from "./stamp";

/** In a frame with no origin, Chromium resolves no relative import. */
const importScript = <Exports>(path: string): Promise<Exports> => import(new URL(path, location.href).href);

async function start(): Promise<void> {
  const [page, glue, module] = await Promise.all([
    importScript<typeof import("./page.js")>("page.js"),
    importScript<typeof import("./index")>("glue.js"),
    loadModule(PAGE_MODULE),
  ]);
  if (glue.STAMP !== STAMP) throw new OtherReleaseError("glue.js is of another version");
  await page.default({ module_or_path: module });
}

function showFailure(...content: (string | Node)[]): void {
  const message = document.getElementById("loading");
  message?.setAttribute("role", "alert");
  message?.replaceChildren(...content);
}

async function explainFailure(error: unknown): Promise<void> {
  if (location.protocol === "file:") {
    showFailure("Wherefore cannot start from a file on disk. Put its folder on a web server, and open it from there.");
  } else if (self.origin === "null") {
    showFailure(
      "Wherefore cannot start in this sandboxed frame. ",
      Object.assign(document.createElement("a"), {
        href: location.href,
        target: "_blank",
        text: "Open it in a new tab",
      }),
      ', or copy that link. To run here, the frame needs sandbox="allow-scripts allow-same-origin".',
    );
  } else {
    showFailure(`Wherefore could not start (${String(error)}). Try a reload, or a newer browser.`);
    await refreshHttpCache();
  }
}

start().catch(explainFailure);
