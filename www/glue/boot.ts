// Starts the page's WebAssembly. It is a file of its own because the content security policy forbids inline scripts.
import start from "./page.js";

start().catch((error: unknown) => {
  const loading = document.getElementById("loading");
  if (loading) loading.textContent = `Wherefore could not start (${String(error)}). Try a reload, or a newer browser.`;
});
