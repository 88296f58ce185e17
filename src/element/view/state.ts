/** What a view has besides the lab's document, view and clock. */

import { create } from "zustand";
import type { Theme } from "../../ui/foundation/theme/theme.ts";

export type Controls = "none" | "clock" | "all";

export interface ViewSettings {
  readonly controls: Controls;
  readonly theme: Theme;
  /** The host's own samples, as flat rows. */
  readonly points?: Float64Array;
  readonly hasProblem: boolean;
  readonly isOnScreen: boolean;
  /** Shown over the picture. */
  readonly error?: string;
}

export const useSettings = create<ViewSettings>(() => ({
  controls: "all",
  theme: "light",
  hasProblem: false,
  isOnScreen: false,
}));

export const changeSettings = (change: Partial<ViewSettings>): void => useSettings.setState(change);
