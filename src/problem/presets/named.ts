import { InputError, quoted } from "../input-error.ts";
import type { Problem } from "../problem.ts";
import { isPresetName, PRESETS } from "./index.ts";
import { SUITE } from "./suite.ts";

/** Finds a preset or a benchmark problem by its name. */
export function problemNamed(name: string): Problem {
  const problem = isPresetName(name) ? PRESETS[name]() : SUITE.get(name)?.problem();
  if (problem) return problem;
  const choices = name.startsWith("sb-") ? SUITE.keys() : Object.keys(PRESETS);
  throw new InputError(["There"], `is no preset ${quoted(name)}`, `Choose from ${[...choices].join(", ")}`);
}
