// What src/ui/glue.rs and boot.ts import.
import "./scrolling";

export { askToKeepStorage, deleteDraft, listDrafts, readDraft, writeDraft } from "./database";
export { createEditor } from "./editor";
export { copyText, download, downloadPng, fetchText, onFiles, pickFiles } from "./files";
export { qrSvg } from "./qr";
export { openNewRelease, workOffline } from "./releases";
export { prefersReducedMotion, watchSize } from "./screen";
export { STAMP } from "./stamp";
export { switchTheme } from "./theme";
export { startWorker } from "./workers";
