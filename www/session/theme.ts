// The theme that the user has chosen in the app, which outlives a reload. Where storage is barred nothing is kept.

import type { Theme } from "../types";

const KEY = "geodesica:theme";

export function chosenTheme(): Theme | null {
  try {
    const stored = localStorage.getItem(KEY);
    return stored === "dark" || stored === "light" ? stored : null;
  } catch {
    return null;
  }
}

/** Choosing the system's own theme goes back to following the system. */
export function chooseTheme(theme: Theme): void {
  try {
    if ((theme === "dark") === matchMedia("(prefers-color-scheme: dark)").matches) localStorage.removeItem(KEY);
    else localStorage.setItem(KEY, theme);
  } catch {
    // The choice then lasts as long as the page.
  }
}
