import { Crosshair, Flag, Split, UnfoldVertical, type LucideIcon } from "lucide-react";
import type { Aim } from "../../math/objective.ts";

export const AIM_ICONS: Record<Aim["kind"], LucideIcon> = {
  pass: Crosshair,
  variance: UnfoldVertical,
  branching: Split,
  commitment: Flag,
};
