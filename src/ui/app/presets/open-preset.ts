import { COMPARED_WITH, FITTED_TO, PRESETS, type PresetName } from "../../../problem/presets/index.ts";
import { showSnapshots } from "../../foundation/state/snapshots.ts";
import { openPreset } from "../../services/navigation/open.ts";

/** With the protocol that it is compared with, and the data that it was fitted to. */
export function openNamedPreset(name: PresetName): void {
  openPreset(PRESETS[name](), COMPARED_WITH[name]?.());
  showSnapshots(FITTED_TO[name]?.() ?? []);
}
