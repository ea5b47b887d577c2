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
