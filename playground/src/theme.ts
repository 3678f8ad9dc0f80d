// Light or dark. The page follows the system until the user chooses.

import { onClick } from "./dom.ts";
import { load, save } from "./storage.ts";

export function setUpTheme(): void {
  const { style } = document.documentElement;
  style.colorScheme = load("settings", { theme: "" }).theme;
  onClick("theme", () => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const other = (style.colorScheme || system) === "dark" ? "light" : "dark";
    style.colorScheme = other === system ? "" : other;
    save("settings", { theme: style.colorScheme });
  });
}
