// What src/ui/glue.rs imports.
export { createEditor } from "./editor";
export { copy, download, downloadPng, fetchText, onFiles, pickFiles, storeJson } from "./files";
export { openNewRelease, workOffline } from "./releases";
export { switchTheme } from "./theme";

/** Offline before the code was fetched, the frame goes. */
export function drawQr(frame: Element, text: string): void {
  import("./qr").then(
    ({ qrPicture }) => (frame.innerHTML = qrPicture(text)),
    () => frame.setAttribute("hidden", ""),
  );
}
