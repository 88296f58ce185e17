import { Crosshair, Flag, Gauge, Magnet, Split, UnfoldVertical, type LucideIcon } from "lucide-react";
import type { Aim } from "../../../math/objective.ts";

export const AIM_ICONS: Record<Aim["kind"], LucideIcon> = {
  pass: Crosshair,
  variance: UnfoldVertical,
  branching: Split,
  commitment: Flag,
};

export const COSTS = [
  { key: "effortWeight", label: "Little effort", detail: "Add the control effort to the loss", icon: Gauge },
  {
    key: "potentialWeight",
    label: "Little potential",
    detail: "Add the cost of straying from the guide points",
    icon: Magnet,
  },
] as const;
