import { create } from "zustand";
import { readStored, writeStored } from "../preferences.ts";

export type Theme = "light" | "dark";

const STORAGE_KEY = "bridge-lab/theme";

const PROJECTOR_KEY = "bridge-lab/projector";

interface Look {
  readonly theme: Theme;
  readonly projector: boolean;
  /** Set only in projector mode: the time at which the page was loaded on the visit in which the mode was turned on. */
  readonly projectedSince?: number;
}

export const useTheme = create<Look>(() => ({ theme: "light", projector: false }));

const storedTheme = (): Theme | undefined =>
  readStored(STORAGE_KEY, (text) => (text === "light" || text === "dark" ? text : undefined));

function apply(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  useTheme.setState({ theme });
}

/** Applies the theme that the user chose. If they have not chosen one, the theme follows the system's setting. */
export function followTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const update = (): void => apply(storedTheme() ?? (system.matches ? "dark" : "light"));
  system.addEventListener("change", update);
  update();
  setProjector(readStored(PROJECTOR_KEY, Number, "sessionStorage") || undefined);
}

export function toggleTheme(): void {
  const theme = useTheme.getState().theme === "dark" ? "light" : "dark";
  apply(theme);
  writeStored(STORAGE_KEY, theme);
}

/** Projector mode has large type, thick lines and high contrast. The setting survives a reload of the browser tab. */
export function toggleProjector(): void {
  const since = useTheme.getState().projector ? undefined : performance.timeOrigin;
  setProjector(since);
  writeStored(PROJECTOR_KEY, String(since ?? 0), "sessionStorage");
}

function setProjector(projectedSince?: number): void {
  useTheme.setState({
    projectedSince,
    projector: document.documentElement.toggleAttribute("data-projector", projectedSince !== undefined),
  });
}
