/** The state of one `<bridge-lab-view>` that the lab's document, view and clock stores do not hold. */

import { create } from "zustand";
import type { Theme } from "../../ui/foundation/theme/theme.ts";

export type Controls = "none" | "clock" | "all";

export interface ViewSettings {
  readonly controls: Controls;
  readonly theme: Theme;
  /** Samples supplied by the host page, stored row after row in one flat array. */
  readonly points?: Float64Array;
  readonly hasProblem: boolean;
  readonly isOnScreen: boolean;
  /** An error message to show over the picture. */
  readonly error?: string;
}

export const useSettings = create<ViewSettings>(() => ({
  controls: "all",
  theme: "light",
  hasProblem: false,
  isOnScreen: false,
}));

export const changeSettings = (change: Partial<ViewSettings>): void => useSettings.setState(change);
