import { COMPARED_WITH, FITTED_TO, PRESETS, type PresetName } from "../../../problem/presets/index.ts";
import { showSnapshots } from "../../foundation/state/snapshots.ts";
import { openPreset } from "../../services/navigation/open.ts";

/** Opens a preset, together with its comparison protocol and the data points that it was fitted to, if it has them. */
export function openNamedPreset(name: PresetName): void {
  openPreset(PRESETS[name](), COMPARED_WITH[name]?.());
  showSnapshots(FITTED_TO[name]?.() ?? []);
}
