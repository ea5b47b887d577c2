// Text in and out of the page: the clipboard, downloads, and the site's own files.

/** A slide becomes 3840 × 2160 pixels. */
const PNG_SCALE = 3;

export async function copyText(text: string): Promise<void> {
  await navigator.clipboard.writeText(text);
}

export async function fetchText(path: string): Promise<string> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(response.statusText);
  return response.text();
}

export function download(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Rasterises an SVG slide, and downloads it. */
export async function downloadPng(name: string, svg: string): Promise<void> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  download(name, await canvas.convertToBlob());
}

/** More than this would not fit in a worker's memory. */
const MAX_MEGABYTES = 300;

/** Whether files make a new document or join the open one. See `FileMode` in src/ui/files.rs. */
type FileMode = "open" | "add";

const picker = Object.assign(document.createElement("input"), { type: "file", multiple: true });
let pickerMode: FileMode = "open";

/** Shows the browser's file picker. The files go to the callback of `onFiles`. */
export function pickFiles(mode: FileMode): void {
  pickerMode = mode;
  picker.click();
}

/** Calls `open` with the files that are picked or dropped anywhere on the page, or `refuse` if they cannot be read. */
export function onFiles(
  open: (names: string[], contents: ArrayBuffer[], mode: FileMode) => void,
  refuse: (reason: string) => void,
): void {
  const readFiles = async (files: File[], mode: FileMode): Promise<void> => {
    if (files.length === 0) return;
    if (files.reduce((sum, { size }) => sum + size, 0) > MAX_MEGABYTES * 2 ** 20)
      return refuse(`the page takes up to ${MAX_MEGABYTES} MB, and the command line more`);
    const names = files.map(({ name }) => name);
    const contents = await Promise.all(files.map((file) => file.arrayBuffer())).catch(() => undefined);
    if (contents) open(names, contents, mode);
    else refuse("the browser could not read that, which may be a folder");
  };
  picker.addEventListener("change", async () => {
    await readFiles([...(picker.files ?? [])], pickerMode);
    // Picking the same file again must count as a change.
    picker.value = "";
  });
  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") void readFiles([...event.dataTransfer.files], "open");
  };
  // Capturing keeps the editor from inserting a dropped file as text.
  addEventListener("dragover", onDrag, { capture: true });
  addEventListener("drop", onDrag, { capture: true });
}
