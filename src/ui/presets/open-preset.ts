import { COMPARED_WITH, FITTED_TO, PRESETS, type PresetName } from "../../problem/presets/index.ts";
import { openPreset } from "../navigation/open.ts";
import { showSnapshots } from "../state/snapshots.ts";

/** With the protocol that it is compared with, and the data that it was fitted to. */
export function openNamedPreset(name: PresetName): void {
  openPreset(PRESETS[name](), COMPARED_WITH[name]?.());
  showSnapshots(FITTED_TO[name]?.() ?? []);
}
