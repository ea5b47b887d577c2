// The script of the manual's pages. It runs before they are drawn, so that they start in the chosen theme.
import { switchTheme } from "./theme";

addEventListener("DOMContentLoaded", () => document.getElementById("theme")?.addEventListener("click", switchTheme));
