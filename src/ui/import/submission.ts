import { pause, seek } from "../state/clock.ts";
import { useLab } from "../state/lab.ts";
import { currentHorizon } from "../state/work.ts";
import { useImports, type Submission } from "./incoming.ts";

const showOwnParticles = (particles: boolean): void =>
  useLab.setState(({ layers }) => ({ layers: { ...layers, density: true, particles } }));

export function showTime(time = currentHorizon()): void {
  pause();
  seek(time);
}

/** The submission's points take the place of the lab's own particles, over the exact density. */
export function startGrading(submission: Submission): void {
  useImports.setState({ submission });
  useLab.setState({ tab: "trust", view: "stage", tool: "move" });
  showOwnParticles(false);
  showTime(submission.slices[submission.slices.length - 1].t);
}

export function stopGrading(): void {
  useImports.setState({ submission: undefined });
  showOwnParticles(true);
}
