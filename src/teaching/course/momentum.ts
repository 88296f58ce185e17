/** Lesson 19: particles that are steered by forces. */

import { diagonalRows, type Vector } from "../../math/linalg/vector.ts";
import type { Obstacle } from "../../math/objective.ts";
import { equalComponents, problemOf } from "../../problem/presets/build.ts";
import { forcedProtocol, variances, WITH_MOMENTUM } from "../../problem/presets/momentum.ts";
import type { Problem } from "../../problem/problem.ts";
import { lessonOf } from "../lesson-versions.ts";
import { cloudWith, symbols, tex } from "./parts.ts";

/** A change of lane, in which guide points hold the cloud in its first lane until the time `release`. */
const laneChange = (release: number, obstacles: readonly Obstacle[] = []): Problem =>
  problemOf({
    name: "A change of lane",
    protocol: forcedProtocol(release > 0 ? 10 : 1, 2, 0, (time) => ({
      guide: [6 * time, 0],
      stiffness: [0, time < release ? 1e5 : 0],
    })),
    source: { kind: "point", position: [0, 0, 6, 0] },
    target: { components: equalComponents([[6, 2, 6, 0]], variances(0.01, 0.1)) },
    objective: { obstacles },
    simulation: { integrator: "exact", steps: 100, particles: 1024 },
    ...WITH_MOMENTUM,
  });

const parkedAt = (position: Vector): Obstacle => ({ position, covariance: diagonalRows([0.09, 0.04]), weight: 60 });

const road = { layers: cloudWith("trails", "corridor"), camera: { centre: [3.3, 1], span: [8.4, 4] } };

export const MOMENTUM = {
  momentum: lessonOf("With momentum, turn early", [
    {
      text: "A vehicle cannot be pushed straight to a new place. It has momentum: a force changes its velocity, and only the velocity changes its position. So the kicks and the control are now forces, and the paths are smooth.\n\nThis cloud changes lanes. The arrows show the velocities with which it must start and end. Drag the probe along the route to see the force.",
      terms: ["momentum", "force"],
      formula: tex`\begin{gathered} dx = v\,dt \\ dv = u\,dt + \sqrt{\kappa}\;dW \end{gathered}`,
      symbols: {
        dx: "the change of a particle's position",
        v: "the particle's velocity",
        dv: "the change of its velocity",
        u: "the force of the control",
        ...symbols("\\kappa", "dt", "dW"),
      },
      setup: { ...road, problem: laneChange(0), time: 0.2, probe: [1.2, 0.2] },
    },
    {
      text: "The control changes lanes with the least effort, and effort grows with the square of the force. When does the control push hardest toward the new lane?",
      setup: { ...road, problem: laneChange(0), time: 0 },
      question: {
        choices: ["At the very start", "Half-way, where the path is steepest", "Just before the end"],
        answer: 0,
        explanation:
          "An early push gives a velocity that keeps moving the vehicle to the end, while a late push has little time to act. So the force is greatest at the start, is zero half-way, and then brakes. Waiting is expensive: the same change in half the time takes 8 times the effort.",
        reveal: { ...road, problem: laneChange(0), time: 0.05, probe: [0.3, 0] },
      },
    },
    {
      text: "Now a van is parked in the new lane, so guide points pull the cloud to keep it in its own lane for a while. The risk is the share of paths that hit the van. Choose when this pull lets go, so as to miss the van without swerving too hard.",
      terms: ["risk"],
      setup: { ...road, problem: laneChange(0.1, [parkedAt([3, 1.2])]), time: 0.5 },
      sliders: [{ setting: "release", label: "The pull lets go at", min: 0.1, max: 0.9 }],
      goals: [
        { figure: "obstacleRisk", below: 0.05 },
        { figure: "controlEffort", below: 55 },
      ],
      hints: [
        "A path with momentum moves sideways only slowly at first. Must the cloud wait until it has passed the van?",
        "Let go at about 0.4.",
      ],
      learned:
        "The turn can begin before the cloud has passed the van, because the position responds to a force with a delay. Every moment of waiting makes the rest of the turn cost much more effort. This is the end of the course.",
    },
  ]),
};
