// What src/ui/glue.rs and boot.ts import.
import "./scrolling";

export { createEditor } from "./editor";
export { copyText, download, downloadPng, fetchText, onFiles, pickFiles, storeJson } from "./files";
export { qrSvg } from "./qr";
export { openNewRelease, workOffline } from "./releases";
export { STAMP } from "./stamp";
export { switchTheme } from "./theme";
export { startWorker } from "./workers";
