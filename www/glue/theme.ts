// Light or dark: the system's choice, unless the user has made one.

const STORAGE_KEY = "wherefore.theme";
const root: HTMLElement = document.documentElement;

function withStorage(use: (storage: Storage) => void): void {
  try {
    use(localStorage);
  } catch {
    // Storage is blocked, so the choice lasts until the page is closed.
  }
}

export function switchTheme(): void {
  const chosen = root.style.colorScheme;
  const isDark = chosen ? chosen === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.style.colorScheme = isDark ? "light" : "dark";
  withStorage((storage) => storage.setItem(STORAGE_KEY, root.style.colorScheme));
}

withStorage((storage) => (root.style.colorScheme = storage.getItem(STORAGE_KEY) ?? ""));
