import { create } from "zustand";

export type Theme = "light" | "dark";

const STORAGE_KEY = "bridge-lab/theme";

export const useTheme = create<{ theme: Theme; projector: boolean }>(() => ({ theme: "light", projector: false }));

function storedTheme(): Theme | null {
  try {
    const stored = localStorage.getItem(STORAGE_KEY);
    return stored === "light" || stored === "dark" ? stored : null;
  } catch {
    return null;
  }
}

function apply(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  useTheme.setState({ theme });
}

/** Follows the system until the user chooses. */
export function followTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const update = (): void => apply(storedTheme() ?? (system.matches ? "dark" : "light"));
  system.addEventListener("change", update);
  update();
}

export function toggleTheme(): void {
  const theme = useTheme.getState().theme === "dark" ? "light" : "dark";
  apply(theme);
  try {
    localStorage.setItem(STORAGE_KEY, theme);
  } catch {
    // Without storage the choice lasts for this visit, and saving the work reports the cause.
  }
}

/** Large type, thick lines and high contrast. */
export function toggleProjector(): void {
  useTheme.setState({ projector: document.documentElement.toggleAttribute("data-projector") });
}
