import { useMemo } from "react";
import { useShallow } from "zustand/react/shallow";
import type { Snapshot } from "../../../formats/document.ts";
import { weightOf } from "../../../math/fields/guidance.ts";
import { bridgeProblemOf, horizonOf, type BridgeProblem } from "../../../math/model.ts";
import { stepsTakenBy } from "../../../math/stepping/time-grid.ts";
import { isChosen } from "../../../problem/decode.ts";
import { isSamplerName } from "../../../problem/diffusion.ts";
import { counted } from "../../../problem/input-error.ts";
import { DEFAULT_SIMULATION, type Problem, type Simulation } from "../../../problem/problem.ts";
import type { Run } from "../../../render/frame.ts";
import { fieldText } from "../text/format.ts";
import { useBackend } from "./backend.ts";
import { useDocument, useProblem } from "./document.ts";

/** Which side of a comparison: the pinned problem (protocol A), or the problem that is being edited. */
export type Slot = "pinned" | "current";

const problemIn = (slot: Slot, { problem, pinned }: Snapshot): Problem => (slot === "pinned" && pinned) || problem;

export function useSlotProblem(slot: Slot): Problem {
  return useDocument((snapshot) => problemIn(slot, snapshot));
}

/** The problem's simulation settings, with defaults that suit this device. */
export function useSimulation(): Simulation {
  const own = useProblem(useShallow((problem) => problem.simulation));
  const hasParticles = useProblem((problem) => isChosen(problem, "particles"));
  const suited = useBackend(({ backend }) => backend?.defaultParticles ?? DEFAULT_SIMULATION.particles);
  return useMemo(() => (hasParticles ? own : { ...own, particles: suited }), [own, hasParticles, suited]);
}

/** The part of the problem that the bridge depends on. It stays the same object until that part changes. */
export function useBridgeProblem(slot: Slot): BridgeProblem {
  return useDocument(useShallow((snapshot) => bridgeProblemOf(problemIn(slot, snapshot))));
}

/**
 * The problem and simulation settings that a slot runs with. To make the comparison fair, protocol A uses the seed,
 * integrator and steps of the edited problem, with these exceptions. A always keeps its own guidance and stochasticity.
 * It keeps its own integrator if the two stochasticities differ. It keeps its own integrator and steps if either slot
 * uses a diffusion sampler such as DDIM, because the samplers are then what the user is comparing.
 */
export function useRun(slot: Slot): Run {
  const problem = useBridgeProblem(slot);
  const current = useSimulation();
  const own = useSlotProblem(slot).simulation;
  const hasSampler = isSamplerName(own.integrator) || isSamplerName(current.integrator);
  const { integrator, stochasticity } = hasSampler || own.stochasticity !== current.stochasticity ? own : current;
  const { steps } = hasSampler ? own : current;
  const { seed } = current;
  const { guidance } = own;
  return useMemo(
    () => ({ problem, integrator, steps, seed, stochasticity, guidance }),
    [problem, integrator, steps, seed, stochasticity, guidance],
  );
}

export const useStepsTaken = (): number =>
  useProblem((problem) => {
    const { integrator, steps } = problem.simulation;
    return isSamplerName(integrator) ? steps : stepsTakenBy(problem, steps);
  });

const samplerText = ({ integrator, steps }: Simulation): string | false =>
  isSamplerName(integrator) && `${integrator.toUpperCase().replace("SOLVER", "Solver")} in ${counted(steps, "step")}`;

const guidanceText = ({ guidance }: Simulation): string =>
  guidance ? `${guidance.class} at w\u00a0=\u00a0${fieldText(weightOf(guidance))}` : "no guidance";

/**
 * A suffix for a slot's caption, such as ", ODE, matched". It gives the stochasticity unless that is 1 in both slots,
 * and the sampler, guidance, coupling and horizon where the two slots differ.
 */
export function useCaptionSuffix(slot: Slot): string {
  const own = useSlotProblem(slot);
  const other = useSlotProblem(slot === "pinned" ? "current" : "pinned");
  const { stochasticity } = own.simulation;
  const horizon = horizonOf(own.protocol);
  const flow = stochasticity === 0 ? "ODE" : stochasticity === 1 ? "SDE" : `γ = ${fieldText(stochasticity)}`;
  const parts = [
    (stochasticity !== 1 || other.simulation.stochasticity !== 1) && flow,
    ...[samplerText, guidanceText].map(
      (textOf) => textOf(own.simulation) !== textOf(other.simulation) && textOf(own.simulation),
    ),
    own.coupling !== other.coupling && (own.coupling === "schrodinger" ? "Schrödinger" : own.coupling),
    horizon !== horizonOf(other.protocol) && `T\u00a0=\u00a0${fieldText(horizon)}`,
  ];
  return parts.map((part) => (part ? `, ${part}` : "")).join("");
}

/**
 * A slot's caption, such as "A · pinned" or "B · editing". If the two problems have different names, it shows the name.
 */
export function useSlotName(slot: Slot): string {
  const name = useDocument(({ problem, pinned }) =>
    pinned && pinned.name !== problem.name ? (slot === "pinned" ? pinned : problem).name : undefined,
  );
  const short = name && name.length > 28 ? `${name.slice(0, 27)}…` : name;
  return (slot === "pinned" ? `A · ${short || "pinned"}` : `B · ${short || "editing"}`) + useCaptionSuffix(slot);
}
