import type { Problem } from "../problem.ts";
import { evenProtocol, problemOf } from "./build.ts";
import { twoExits } from "./corridor.ts";

export function freeBridge(): Problem {
  return problemOf({
    name: "Free bridge",
    description: "With zero stiffness the guide points have no pull: this is Brownian motion, told only where to end.",
    protocol: evenProtocol(4, (time) => ({ nu: [3 * time, 0] })),
    source: { kind: "point", position: [0, 0] },
    target: twoExits,
  });
}
