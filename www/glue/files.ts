// Text in and out of the page: the clipboard, downloads, storage, and the site's own files.

/** Browsers refuse a canvas much larger than this on a side. */
const LONGEST_SIDE = 8000;

export async function copy(text: string): Promise<void> {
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

export async function downloadPng(name: string, svg: string): Promise<void> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const scale = Math.min(2, LONGEST_SIDE / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.ceil(image.width * scale), Math.ceil(image.height * scale));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  download(name, await canvas.convertToBlob());
}

/** Here and not in Rust, which would copy a long draft to and fro twice. */
export function storeJson(key: string, value: unknown): void {
  localStorage.setItem(key, JSON.stringify(value));
}

/** More than this would not fit in a worker's memory. */
const MOST_MEGABYTES = 300;
const picker = Object.assign(document.createElement("input"), { type: "file", multiple: true });

/** Whether the files that are being picked join the open ones. */
let isAdding = false;

export function pickFiles(adds: boolean): void {
  isAdding = adds;
  picker.click();
}

/** Hands over the files that are picked, or dropped anywhere on the page. */
export function onFiles(
  open: (names: string[], contents: ArrayBuffer[], adds: boolean) => void,
  refuse: (why: string) => void,
): void {
  const take = async (files: File[], adds: boolean): Promise<void> => {
    if (files.reduce((sum, { size }) => sum + size, 0) > MOST_MEGABYTES * 2 ** 20)
      return refuse(`the page takes up to ${MOST_MEGABYTES} MB, and the command line more`);
    const contents = await Promise.all(files.map((file) => file.arrayBuffer())).catch(() => undefined);
    if (!contents) refuse("the browser could not read that, which may be a folder");
    else if (files.length > 0)
      open(
        files.map(({ name }) => name),
        contents,
        adds,
      );
  };
  picker.addEventListener(
    "change",
    () => void take([...(picker.files ?? [])], isAdding).then(() => (picker.value = "")),
  );
  const drag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") void take([...event.dataTransfer.files], false);
  };
  addEventListener("dragover", drag, true);
  addEventListener("drop", drag, true);
}
