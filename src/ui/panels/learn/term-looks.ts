import { Crosshair, Flag, Gauge, Magnet, Split, UnfoldVertical, type LucideIcon } from "lucide-react";
import type { Aim } from "../../../math/objective.ts";

export const AIM_ICONS: Record<Aim["kind"], LucideIcon> = {
  pass: Crosshair,
  variance: UnfoldVertical,
  branching: Split,
  commitment: Flag,
};

export const COSTS = [
  { key: "effortWeight", label: "Little effort", detail: "Count the steering in the loss", icon: Gauge },
  { key: "potentialWeight", label: "Little potential", detail: "Count the straying from the guides", icon: Magnet },
] as const;
