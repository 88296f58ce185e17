/**
 * Chooses a position for each ending's tally. A good position is beside the ending's ellipse, is nearer to that ending
 * than to any other, and overlaps nothing.
 */

import { least } from "d3";
import { clamp, sum } from "../../../math/linalg/vector.ts";
import type { Pixel } from "../../foundation/geometry/plane.ts";

/**
 * A rectangle, given by its centre and its size in pixels. An ending is represented by the bounding box of its ellipse.
 */
export interface Area extends Pixel {
  readonly width: number;
  readonly height: number;
}

export interface TallyPlace extends Area {
  /**
   * Whether the tally clearly belongs to its ending. If another ending is about as near, a line is drawn to the right
   * one.
   */
  readonly isClear: boolean;
}

const GAP = 4;
const HANDLE = 22;
const COST = { overlap: 1e4, unclear: 1e3, overOtherRing: 150, overOwnRing: 40, beside: 120, towardOthers: 60 };
/**
 * The directions from an ending in which to try its tally: above and below with various sideways shifts, then left and
 * right.
 */
const DIRECTIONS = [
  ...[0, -0.5, 0.5, -1, 1].flatMap((x) => [-1, 1].map((y) => ({ x, y }))),
  { x: -1, y: 0 },
  { x: 1, y: 0 },
];

const distance = (a: Pixel, b: Pixel): number => Math.hypot(a.x - b.x, a.y - b.y);
export const overlaps = (a: Area, b: Area): boolean =>
  2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;

/** Places one tally per ending. Every tally has this `size`, lies within `room`, and avoids the `covered` areas. */
export function placeTallies(
  endings: readonly Area[],
  size: Pick<Area, "width" | "height">,
  room: Area,
  covered: readonly Area[],
): TallyPlace[] {
  const taken = [...covered, ...endings.map((ending) => ({ ...ending, width: HANDLE, height: HANDLE }))];
  const middle = sum(endings.map(({ y }) => y)) / endings.length;
  const within = (value: number, centre: number, slack: number): number =>
    clamp(value, centre - slack / 2, centre + slack / 2);
  return endings.map((own) => {
    // Ignore endings at the same place as this one, as happens in a projection. No position could tell them apart.
    const others = endings.filter((other) => distance(other, own) > GAP);
    const margins = [
      own,
      { width: HANDLE, height: HANDLE },
      ...[2, 4, 6].map((rows) => ({ ...own, height: own.height + rows * size.height })),
    ];
    const candidates = margins.flatMap(({ width, height }) =>
      DIRECTIONS.map((direction): TallyPlace => {
        const x = within(own.x + direction.x * ((width + size.width) / 2 + GAP), room.x, room.width - size.width);
        const y = within(own.y + direction.y * ((height + size.height) / 2 + GAP), room.y, room.height - size.height);
        return {
          x,
          y,
          ...size,
          isClear: others.every((other) => distance(other, { x, y }) > distance(own, { x, y }) + 2 * GAP),
        };
      }),
    );
    const costOf = (place: TallyPlace): number =>
      distance(place, own) +
      COST.overlap * taken.filter((area) => overlaps(area, place)).length +
      COST.overOtherRing * others.filter((ending) => overlaps(ending, place)).length +
      (overlaps(own, place) ? COST.overOwnRing : 0) +
      (Math.abs(place.y - own.y) < size.height / 2 ? COST.beside : 0) +
      (place.isClear ? 0 : COST.unclear) +
      (place.y < own.y === own.y <= middle ? 0 : COST.towardOthers);
    const best = least(candidates, costOf) ?? candidates[0];
    taken.push(best);
    return best;
  });
}
