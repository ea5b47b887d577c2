// What src/ui/glue.rs imports.
import "./scrolling";

export { createEditor } from "./editor";
export { copyText, download, downloadPng, fetchText, onFiles, pickFiles, storeJson } from "./files";
export { qrSvg } from "./qr";
export { openNewRelease, workOffline } from "./releases";
export { switchTheme } from "./theme";
