import type { ReactNode } from "react";
import { weightedSum } from "../../math/linalg/vector.ts";
import { componentMark } from "../text/component-names.ts";
import { cssColour, usePalette } from "../theme/palette.ts";
import { useScene } from "./scene.ts";

const MAX_LISTED = 8;
const MAX_LISTED_WHEN_NARROW = 3;
const ITEM_WIDTH = 2.4;

/** What the particles' colours mean. It is part of the drawing, so exported pictures carry it. */
export function Legend(): ReactNode {
  const { problem, plane, colours } = useScene();
  const { components } = problem.target;
  const blend = weightedSum(
    usePalette(colours.length).components,
    components.map(({ weight }) => weight),
  );
  const listed = colours.slice(0, plane.viewport.width < 480 ? MAX_LISTED_WHEN_NARROW : MAX_LISTED);
  const end = 5.6 + ITEM_WIDTH * listed.length + (listed.length < colours.length ? 1.2 : 0);
  const item = (at: number, colour: string, text: string): ReactNode => (
    <g key={text}>
      <circle cx={`${at}em`} cy="-0.35em" r="0.36em" fill={colour} />
      <text x={`${at + 0.65}em`}>{text}</text>
    </g>
  );
  return (
    <g className="legend" transform="translate(44 22)" aria-hidden>
      <rect x="-0.5em" y="-1.2em" width={`${end + (colours.length > 1 ? 6.6 : 0)}em`} height="1.7em" rx="0.4em" />
      <text>Bound for</text>
      {listed.map((colour, k) => item(5.6 + ITEM_WIDTH * k, colour, componentMark("target", k)))}
      {listed.length < colours.length && <text x={`${end - 1.7}em`}>…</text>}
      {colours.length > 1 && item(end, cssColour(blend), "undecided")}
    </g>
  );
}
