/** Other ways to count the time of a diffusion model: in timesteps, or by the noise level. */

import { ticks } from "d3";
import { useMemo } from "react";
import { isDiffusionModel, timeOfTimestep } from "../../../math/bridge/diffusion-model.ts";
import { levelsOf } from "../../../math/bridge/levels.ts";
import { clamp, linspace, type Vector } from "../../../math/linalg/vector.ts";
import { horizonOf, intervalAt, type BridgeProblem } from "../../../math/model.ts";
import { parseNumber } from "../../../problem/number-text.ts";
import { useProblem } from "../../foundation/state/document.ts";
import { useView } from "../../foundation/state/view.ts";
import { fieldText } from "../../foundation/text/format.ts";
import type { Notation } from "../../foundation/text/time-scale.ts";

export interface Reading extends Notation {
  readonly name: string;
  /** Returns about `count` times at which to label the axis. */
  ticks(count: number): number[];
}

const AT_THE_DATA = "data";
const BISECTIONS = 50;

export function timestepsOf(breaks: Vector): Reading {
  const last = breaks.length - 2;
  const horizon = horizonOf({ breaks });
  return {
    name: "timestep",
    format: (time) => (time >= horizon ? AT_THE_DATA : String(last - intervalAt(breaks, time + 1e-12 * horizon))),
    parse(text) {
      const timestep = text.trim() === AT_THE_DATA ? -1 : parseNumber(text);
      return timestep === null ? null : timeOfTimestep(breaks, clamp(Math.round(timestep), -1, last));
    },
    ticks: (count) =>
      ticks(0, last, count)
        .filter(Number.isInteger)
        .map((timestep) => timeOfTimestep(breaks, timestep)),
  };
}

export function noiseLevelsOf(problem: Pick<BridgeProblem, "protocol" | "source">): Reading {
  const levelsAt = levelsOf(problem);
  const horizon = horizonOf(problem.protocol);
  return {
    name: "noise",
    format: (time) => fieldText(levelsAt(Math.min(time, horizon)).noiseLevel, 3),
    parse(text) {
      const level = parseNumber(text);
      if (level === null) return null;
      let early = 0;
      let late = horizon;
      for (let n = 0; n < BISECTIONS; n++) {
        const middle = (early + late) / 2;
        if (levelsAt(middle).noiseLevel > level) early = middle;
        else late = middle;
      }
      return late;
    },
    ticks: (count) => linspace(0, horizon, count > 8 ? 11 : count > 4 ? 6 : 3),
  };
}

/**
 * The timestep or noise-level scale that the user chose for the timeline, or undefined if it shows the ordinary time.
 */
export function useReading(): Reading | undefined {
  const chosen = useView((view) => view.timeReading);
  const protocol = useProblem((problem) => problem.protocol);
  const source = useProblem((problem) => problem.source);
  const isModel = useProblem(isDiffusionModel);
  return useMemo(() => {
    if (!isModel || chosen === "time") return undefined;
    if (chosen === "noiseLevel") return noiseLevelsOf({ protocol, source });
    return source.kind === "noised" ? timestepsOf(protocol.breaks) : undefined;
  }, [chosen, protocol, source, isModel]);
}
