import type { PointSets } from "../../problem/import/slices.ts";
import { pause, seek } from "../state/clock.ts";
import { useLab } from "../state/lab.ts";
import { currentHorizon } from "../state/work.ts";
import { useImports } from "./incoming.ts";

const showOwnParticles = (particles: boolean): void =>
  useLab.setState(({ layers }) => ({ layers: { ...layers, density: true, particles } }));

export function showTime(time = currentHorizon()): void {
  pause();
  seek(time);
}

/** The submission's points take the place of the lab's own particles, over the exact density. */
export function startGrading(submission: PointSets & { name: string }): void {
  useImports.setState({ submission });
  useLab.setState({ tab: "trust", view: "stage" });
  showOwnParticles(false);
  showTime(submission.slices[submission.slices.length - 1].t);
}

export function stopGrading(): void {
  useImports.setState({ submission: undefined });
  showOwnParticles(true);
}
