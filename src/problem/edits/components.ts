import { sum, type Vector } from "../../math/linalg/vector.ts";
import { horizonOf, type BridgeProblem, type Component, type TargetComponent } from "../../math/model.ts";
import type { Problem } from "../problem.ts";
import type { Edit } from "./edit.ts";
import { setEntrances } from "./source.ts";
import { changeWaypoint } from "./waypoints.ts";

/** One end of a problem. */
export type End = "source" | "target";

/** One of the mixtures that a problem prescribes: at an end, or at the waypoint with this index. */
export type Side = End | number;

/** Where a leg ends. */
export const endOfLeg = (problem: BridgeProblem, leg: number): Side =>
  leg < problem.waypoints.length ? leg : "target";

export function timeOn(problem: Problem, side: Side): number {
  if (typeof side === "number") return problem.waypoints[side].time;
  return side === "source" ? 0 : horizonOf(problem.protocol);
}

const NONE: readonly Component[] = [];

/** For samples, the mixture that they were drawn from, if it is known. */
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

/** Scales the weights to a total. If all are zero, they share it equally. */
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

/** The new component gets a weight of 1 / (the new count), and the covariance and the class of the last one. */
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
