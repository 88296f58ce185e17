import { sum, type Vector } from "../../math/linalg/vector.ts";
import { horizonOf, type BridgeProblem, type Component, type TargetComponent } from "../../math/model.ts";
import type { Problem } from "../problem.ts";
import type { Edit } from "./edit.ts";
import { setEntrances } from "./source.ts";
import { changeWaypoint } from "./waypoints.ts";

/** Names the distribution at one end of the bridge. */
export type End = "source" | "target";

/** One of the mixtures that a problem prescribes: at an end, or at the waypoint with this index. */
export type Side = End | number;

/** The mixture at which a leg ends: a waypoint, or the target for the last leg. */
export const endOfLeg = (problem: BridgeProblem, leg: number): Side =>
  leg < problem.waypoints.length ? leg : "target";

export function timeOn(problem: Problem, side: Side): number {
  if (typeof side === "number") return problem.waypoints[side].time;
  return side === "source" ? 0 : horizonOf(problem.protocol);
}

const NONE: readonly Component[] = [];

/**
 * The components of the source, the target or a waypoint. For a source of samples, these are the components that the
 * samples were drawn from, if they are known.
 */
export function componentsOn(problem: Problem, side: Side): readonly Component[] {
  const { source, target } = problem;
  if (typeof side === "number") return problem.waypoints.at(side)?.components ?? NONE;
  if (side === "target") return target.components;
  return source.kind === "mixture" ? source.components : (source.drawnFrom?.components ?? NONE);
}

export function changeMixture(side: Side, change: (components: readonly Component[]) => readonly Component[]): Edit {
  return (problem) => {
    const components = change(componentsOn(problem, side));
    if (typeof side === "number") return changeWaypoint(side, { components })(problem);
    return side === "target"
      ? { ...problem, target: { ...problem.target, components } }
      : setEntrances(components)(problem);
  };
}

/** Scales the weights so that they add up to `total`. If all weights are zero, each component gets an equal share. */
function withTotal(components: readonly Component[], total: number): Component[] {
  const old = sum(components.map(({ weight }) => weight));
  return components.map((component) => ({
    ...component,
    weight: total * (old > 0 ? component.weight / old : 1 / components.length),
  }));
}

export function changeComponent(side: Side, index: number, change: Partial<Omit<TargetComponent, "weight">>): Edit {
  return changeMixture(side, (components) => components.with(index, { ...components[index], ...change }));
}

/** Sets one weight. The other components share the rest in their present proportions. */
export function setWeight(side: Side, index: number, weight: number): Edit {
  return changeMixture(side, (components) => {
    if (components.length === 1) return components;
    return withTotal(components.toSpliced(index, 1), 1 - weight).toSpliced(index, 0, { ...components[index], weight });
  });
}

/**
 * Adds a component with a weight of 1 / (the new number of components). It copies the covariance and the class of the
 * last component.
 */
export function addComponent(side: Side, mean: Vector): Edit {
  return changeMixture(side, (components) => {
    const weight = 1 / (components.length + 1);
    const last: TargetComponent = components[components.length - 1];
    return [
      ...withTotal(components, 1 - weight),
      { weight, mean, covariance: last.covariance, ...(last.class !== undefined && { class: last.class }) },
    ];
  });
}

export function removeComponent(side: Side, index: number): Edit {
  return changeMixture(side, (components) =>
    components.length > 1 ? withTotal(components.toSpliced(index, 1), 1) : components,
  );
}
