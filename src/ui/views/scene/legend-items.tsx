import type { ReactNode } from "react";
import { hasExactMarginal, weightOf } from "../../../math/fields/guidance.ts";
import { dimensionOf, mayMissRequestedEnds } from "../../../math/model.ts";
import { componentsOn } from "../../../problem/edits/components.ts";
import { hasMomentum } from "../../../problem/momentum.ts";
import { startColour } from "../../../render/start-colours.ts";
import { axesWithin } from "../../foundation/geometry/projection.ts";
import { componentMark } from "../../foundation/text/component-names.ts";
import { cssColour } from "../../foundation/theme/palette.ts";
import { MAX_LETTERED } from "./Gaussians.tsx";
import { hasPull, showsGuides } from "./Guides.tsx";
import type { Scene } from "./scene.ts";

export interface LegendItem {
  readonly label: string;
  /** The entry's symbol, drawn within 18 × 12 pixels around the origin. */
  readonly mark: ReactNode;
}

const MAX_ENDINGS = 8;

const dot = (colour: string): ReactNode => <circle r={4} fill={colour} />;
const ARROW = "M-7 3L7-3M3-4.500L7-3 5 1";

/**
 * Whether the endings get tallies. A single ending gets none, because its tally would always be full. Tallies are also
 * hidden under guidance, because the particles then do not land according to the endings' weights.
 */
export const hasTallies = ({ problem, layers, colours }: Scene): boolean =>
  layers.target && weightOf(problem.simulation.guidance) === 0 && colours.length > 1 && colours.length <= MAX_LETTERED;

/** What the colours mean, in one scene or in the two of a comparison. */
export function colourItems(scenes: readonly Scene[]): LegendItem[] {
  const [{ layers, colours, palette, figure }] = scenes.toSorted((a, b) => b.colours.length - a.colours.length);
  const [firstWords, laterWords] = layers.byStart
    ? ["ending ", ""]
    : ["going to ", figure && colours.length <= 4 ? "going to " : "to "];
  const endings = colours.slice(0, MAX_ENDINGS).map((colour, k) => ({
    label: `${k === 0 ? firstWords : laterWords}${componentMark("target", k)}${k === MAX_ENDINGS - 1 && colours.length > MAX_ENDINGS ? " …" : ""}`,
    mark: dot(colour),
  }));
  if (!layers.byStart)
    return colours.length > 1
      ? [...endings, { label: "undecided", mark: dot(cssColour(palette.neutral)) }]
      : [{ label: "particle", mark: dot(colours[0]) }];
  const starts = [-1.5, 1.5].map((place) => (
    <circle key={place} cx={3 * place} r={3.5} fill={cssColour(startColour(place, 0))} />
  ));
  return [{ label: "particles, coloured by where they began", mark: starts }, ...endings];
}

/** The state of the interface that decides which temporary marks the legend lists. */
interface LegendMoment {
  readonly selected?: boolean;
  readonly editsIntervals?: boolean;
  /** Whether a drag is in progress, during which the previous route is also drawn. */
  readonly dragging?: boolean;
  /** Whether a guide point shows its ellipse. */
  readonly widths?: boolean;
  /** Whether the points of a time course are drawn. */
  readonly snapshots?: boolean;
}

/** The legend's entries: the colours, and every mark that at least one of the scenes shows. */
export function legendItems(scenes: readonly Scene[], moment: LegendMoment = {}): LegendItem[] {
  const marks = scenes.map((scene) => marksOf(scene, moment));
  const shown = marks[0].filter((_, n) => marks.some((own) => own[n][0]));
  return [...colourItems(scenes), ...shown.map(([, label, mark]) => ({ label, mark }))];
}

/** Every possible mark, with whether this scene shows it. The order is the same for all scenes. */
function marksOf(
  scene: Scene,
  { selected, dragging, widths, snapshots, editsIntervals }: LegendMoment,
): [shown: unknown, label: string, mark: ReactNode][] {
  const { problem, layers, small, figure, palette } = scene;
  const { source, protocol, objective } = problem;
  const guides = layers.guides && !small && showsGuides(problem, editsIntervals);
  const [pulling, idle] = [true, false].map(
    (pulls) => guides && protocol.intervals.some((interval) => hasPull(interval) === pulls),
  );
  const showsPlane = layers.corridor && axesWithin(objective.plane, scene.plane.viewport.axes);
  const inPlane = dimensionOf(problem) > 1;
  const averaged = dimensionOf(problem) > 2 ? ", averaged over hidden coordinates" : "";
  const guide = (look: string): ReactNode => (
    <g className={`guide ${look}`}>
      <circle r={figure ? 3 : 4.5} />
    </g>
  );
  return [
    [layers.route && inPlane, "route", <path className="key-band" stroke={cssColour(palette.neutral)} d="M-5 0H5" />],
    [layers.plan, "share from start to ending", <path className="key-plan" color={scene.colours[0]} d="M-8 0H8" />],
    [layers.route && !layers.plan, "mean path", <path className="key-line" d="M-8 2Q0-5 8 2" />],
    [
      layers.density,
      weightOf(problem.simulation.guidance) > 0
        ? "density of the class"
        : inPlane && !figure
          ? "density now"
          : "density",
      [8, 4].map((r) => <ellipse key={r} rx={r} ry={0.7 * r} />),
    ],
    [
      !small && source.kind === "point",
      "start",
      <g className="start">
        <path d="M0-6L6 0L0 6L-6 0Z" />
      </g>,
    ],
    [!small && source.kind === "samples", "starts", <path className="samples" d="M-5 2h0M0-3h0M5 1h0" />],
    [
      !small && componentsOn(problem, "source").length > 0,
      "entrance (start)",
      <ellipse className="key-dashes" rx={7} ry={5.5} />,
    ],
    [
      layers.target && problem.waypoints.length > 0,
      "waypoint",
      <g className="waypoints">
        <ellipse className="outline" color={scene.colours[0]} rx={6} ry={5} />
      </g>,
    ],
    [layers.target, "ending", <ellipse className="outline" color={scene.colours[0]} rx={6} ry={5} />],
    [
      hasTallies(scene) && layers.particles && !small && !figure,
      "share going to ending",
      <path className="key-tally" color={scene.colours[0]} d="M-6 0H6" />,
    ],
    [
      layers.target && mayMissRequestedEnds(problem),
      "actual start and end",
      <ellipse className="key-reached" color={scene.colours[0]} rx={7} ry={5.5} />,
    ],
    [
      layers.target && source.kind === "noised",
      "start (target plus noise)",
      <ellipse className="key-dashes" rx={7} ry={5.5} />,
    ],
    [
      layers.target && !hasExactMarginal(problem.simulation.guidance) && dimensionOf(problem) <= 2,
      "tilted density",
      <ellipse className="tilted" rx={7} ry={5.5} />,
    ],
    [
      layers.target && !small && hasMomentum(problem),
      "prescribed velocity",
      <path className="velocity-arrow" d={ARROW} />,
    ],
    [layers.target && snapshots, "data", <path className="submission" d="M-5 2h0M0-3h0M5 1h0M1 4h0" />],
    [pulling, "guide point", guide("")],
    [pulling && !figure, "guide point pulling now", guide("active")],
    [idle, "guide point with no pull", guide("idle")],
    [
      guides && inPlane && widths && typeof protocol.intervals[0].kappa === "number",
      "cloud width at this stiffness",
      <ellipse className="stiffness active" rx={8} ry={5.5} />,
    ],
    [selected, "selected", guide("selected")],
    [
      showsPlane && objective.corridor,
      "corridor",
      <g className="corridor">
        <path className="tube" d="M-8-4H8V4H-8z" />
      </g>,
    ],
    [showsPlane && objective.obstacles.length, "obstacle", <ellipse className="obstacle" rx={7} ry={5} />],
    [
      layers.corridor && problem.objective.aims.some(({ kind }) => kind === "pass"),
      "point to pass through",
      <g className="aim">
        <circle r={4} />
      </g>,
    ],
    [layers.trails, "one particle's path", <path d="M-8 3l3-5 2 3 3-5 2 4 3-3 3 1" />],
    [layers.control, `${hasMomentum(problem) ? "force" : "control"}${averaged}`, <path d={ARROW} />],
    [layers.score, `score${averaged}`, <path className="stem" d={ARROW} />],
    [layers.velocity, `velocity${averaged}`, <path color="var(--good)" d={ARROW} />],
    [layers.lookUp, "look-up (expected end)", <ellipse rx={3.5} ry={3.5} />],
    [layers.mean || layers.ellipses, "cloud's mean", <path className="key-mean" d="M-8 2Q0-5 8 2" />],
    [
      layers.ellipses,
      "2 standard deviations",
      <ellipse className="key-dashes" color={scene.colours[0]} rx={7} ry={5.5} />,
    ],
    [layers.uncontrolled, "cloud without control", <ellipse className="key-dots" rx={7} ry={5.5} />],
    [layers.route && dragging, "route before the drag", <path className="key-dashes" d="M-8 0H8" />],
  ];
}
