// What src/ui/glue.rs imports.
export { createEditor } from "./editor";
export { copy, download, downloadPng, fetchText, onFiles, pickFiles, storeJson } from "./files";
export { openNewRelease, workOffline } from "./releases";
export { switchTheme } from "./theme";
