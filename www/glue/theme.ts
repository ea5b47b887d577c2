// Light or dark: the system's choice, unless the user has made one.

const KEY = "wherefore.theme";
const root: HTMLElement = document.documentElement;

function withStorage(work: (storage: Storage) => void): void {
  try {
    work(localStorage);
  } catch {
    // Storage is blocked, so the choice lasts until the page is closed.
  }
}

export function switchTheme(): void {
  const chosen = root.style.colorScheme;
  const isDark = chosen ? chosen === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.style.colorScheme = isDark ? "light" : "dark";
  withStorage((storage) => storage.setItem(KEY, root.style.colorScheme));
}

withStorage((storage) => (root.style.colorScheme = storage.getItem(KEY) ?? ""));
