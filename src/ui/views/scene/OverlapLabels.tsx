import { group } from "d3";
import type { ReactNode } from "react";
import type { Pixel } from "../../foundation/geometry/plane.ts";
import { translate } from "./Handle.tsx";

interface OverlapLabelsProps {
  readonly places: readonly Pixel[];
  readonly markOf: (index: number) => string;
}

const MAX_NAMED = 3;

/** Labels the handles that are hidden beneath another handle at the same place, as often happens in a projection. */
export function OverlapLabels({ places, markOf }: OverlapLabelsProps): ReactNode {
  const stacks = group(places.keys(), (index) => `${Math.round(places[index].x)} ${Math.round(places[index].y)}`);
  return [...stacks.values()].map((stack) => {
    const hidden = stack.slice(0, -1);
    return (
      hidden.length > 0 && (
        <text key={stack[0]} className="caption stack" transform={translate(places[stack[0]])} y={23} aria-hidden>
          and {hidden.length > MAX_NAMED ? `${hidden.length} more` : hidden.map(markOf).join(", ")}
        </text>
      )
    );
  });
}
