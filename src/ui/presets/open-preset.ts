import { PRESETS } from "../../problem/presets/index.ts";
import { isSame, type Problem } from "../../problem/problem.ts";
import { keepReplacedWork } from "../files/saved-work.ts";
import { play, prefersReducedMotion, seek } from "../state/clock.ts";
import { currentProblem } from "../state/document.ts";
import { openProblem } from "../state/open-problem.ts";
import { useVisit } from "../state/visit.ts";

let lastOpened: Problem | undefined;

/**
 * Saves the present problem as the earlier work, unless it is an untouched preset, which would overwrite the user's
 * own.
 */
export function keepIfEdited(): void {
  const problem = currentProblem();
  const untouched = problem === lastOpened || Object.values(PRESETS).some((build) => isSame(build(), problem));
  if (!untouched && !useVisit.getState().visiting) keepReplacedWork();
}

export function openPreset(problem: Problem): void {
  keepIfEdited();
  openProblem(problem);
  lastOpened = currentProblem();
  if (prefersReducedMotion()) return;
  seek(0);
  play();
}
