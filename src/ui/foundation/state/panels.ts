/** Which panels and sections the user has chosen to keep open. The choice lasts from one visit to the next. */

import { create } from "zustand";
import { isEmbedded } from "./shell.ts";

export type PanelName = "layers" | "shape" | "drift" | "timing" | "sweep";
type Panels = Readonly<Partial<Record<PanelName, boolean>>>;

const KEY = "bridge-lab/panels";

function stored(): Panels {
  try {
    return isEmbedded ? {} : { ...JSON.parse(localStorage.getItem(KEY) ?? "{}") };
  } catch {
    return {};
  }
}

export const usePanels = create<Panels>(stored);

export function keepOpen(name: PanelName, open: boolean): void {
  usePanels.setState({ [name]: open });
  try {
    if (!isEmbedded) localStorage.setItem(KEY, JSON.stringify(usePanels.getState()));
  } catch {
    // The choice then lasts for this visit, and saving the work reports the cause.
  }
}
