import { legAt } from "../../math/bridge/cascade.ts";
import { conditionalAt, projectConditional } from "../../math/bridge/conditional.ts";
import { endingsOf } from "../../math/bridge/density.ts";
import { marginalOf, momentsAt } from "../../math/bridge/marginal.ts";
import { componentsOf, type Moments } from "../../math/bridge/mixture.ts";
import { pairCount } from "../../math/bridge/pairs.ts";
import { pooledByEnding } from "../../math/bridge/route-paths.ts";
import { uncontrolled, uncontrolledMomentsOf } from "../../math/integrators/uncontrolled.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { linspace, plus, range, type Rows, type Vector } from "../../math/linalg/vector.ts";
import type { Component } from "../../math/model.ts";
import { Cloud } from "../../math/particles/cloud.ts";
import { PathRecorder } from "../../math/particles/path-recorder.ts";
import { StepTable } from "../../math/particles/step-table.ts";
import { intoPlane, isTimePlot, type Frame, type Rgb } from "../frame.ts";
import type { FrameData, SpriteData } from "./frame-data.ts";
import type { MeanPath } from "./mean-paths.ts";
import { reachedEndsOf, type ReachedEnd } from "./reached-ends.ts";
import { spritesOf } from "./sprites.ts";
import { tiltedLinesOf } from "./tilted-lines.ts";

/**
 * What is drawn over a frame as SVG lines, in the plane's coordinates. It is computed in float64 on either back end.
 */
export interface Annotations {
  /** The route's mean paths. Absent if they are the same as in the previous frame. */
  readonly newPaths?: readonly MeanPath[];
  /** The paths of the first particles up to the frame's time. */
  readonly trails?: readonly { readonly points: Rows; readonly colour: Rgb }[];
  /** The marginal's components, each with the ending that it leads to. */
  readonly ellipses?: readonly (Component & { readonly ending: number })[];
  readonly reachedEnds?: readonly ReachedEnd[];
  /** The mean and the covariance of a noised source. */
  readonly noisedStart?: Omit<Component, "weight">;
  /** Under guidance, lines that show the tilted density. */
  readonly tilted?: readonly Rows[];
  readonly meanPath?: Rows;
  readonly uncontrolled?: { readonly mean: Vector; readonly covariance: Rows; readonly points: Rows };
}

const TRAILS = 16;
const UNCONTROLLED_PARTICLES = 256;
/** An ellipse larger than this cannot be drawn. */
const MAX_VARIANCE = 1e30;
const MEAN_PATH_POINTS = 81;
/** With more pairs than this, all starts are pooled, and each target component gets one ellipse. */
const MAX_ELLIPSES = 32;

/**
 * Computes the annotations of one run, and caches what its frames can share. Nothing is computed until its layer is
 * shown.
 */
export class Annotator {
  private trails?: { recorder: PathRecorder; heads: Cloud };
  private meanPath?: Rows;
  private reached?: { readonly axes: string; readonly reachedEnds: readonly ReachedEnd[] };
  private tilted?: { readonly rough: boolean; readonly lines: readonly Rows[] };
  private free?: { momentsAt: (time: number) => Moments; cloud: Cloud };

  constructor(
    private readonly table: StepTable,
    private readonly seed: number,
  ) {}

  annotate(frame: Frame, { spriteData }: FrameData): Annotations {
    const { layers } = frame;
    const axes = Matrix.fromRows(frame.viewport.axes);
    return {
      ...(layers.trails && spriteData && this.trailsOf(frame, spriteData)),
      ...(layers.target && this.reachedEndsIn(frame.viewport.axes)),
      ...(layers.target && this.noisedStartIn(axes)),
      ...(layers.target && this.tiltedIn(frame)),
      ...(layers.ellipses && this.ellipsesOf(frame, axes)),
      ...((layers.mean || layers.ellipses) && this.meanPathOf(frame)),
      ...(layers.uncontrolled && this.uncontrolledAt(frame, axes)),
    };
  }

  private trailsOf(frame: Frame, spriteData: SpriteData): Annotations {
    const { time, viewport } = frame;
    const particles = { seed: this.seed, count: TRAILS };
    this.trails ??= { recorder: new PathRecorder(this.table, particles), heads: new Cloud(this.table, particles) };
    const { times, paths } = this.trails.recorder.upTo(time);
    const { positions, colours } = spritesOf(this.trails.heads, frame, spriteData);
    const trails = range(TRAILS).map((i) => ({
      points: [
        ...paths[i].map((point, n) => intoPlane(viewport.axes, point, times[n])),
        plus(viewport.centre, [...positions.slice(2 * i, 2 * i + 2)]),
      ],
      colour: [...colours.slice(3 * i, 3 * i + 3)],
    }));
    return { trails };
  }

  private reachedEndsIn(axes: Rows): Annotations {
    if (this.reached?.axes !== axes.join())
      this.reached = { axes: axes.join(), reachedEnds: reachedEndsOf(this.table.bridge, axes) };
    return { reachedEnds: this.reached.reachedEnds };
  }

  private noisedStartIn(axes: Matrix): Annotations {
    const [{ coupling, sourceMoments }] = this.table.process.reference.legs;
    if (coupling !== "noised") return {};
    const { mean, covariance } = sourceMoments;
    return { noisedStart: { mean: axes.times(mean).toList(), covariance: axes.sandwich(covariance).toRows() } };
  }

  private tiltedIn({ viewport, rough = false }: Frame): Annotations {
    const { bridge, guidance } = this.table.process;
    if (!guidance) return {};
    if (this.tilted?.rough !== rough) this.tilted = { rough, lines: tiltedLinesOf(bridge, guidance, rough) };
    const place = (point: Vector): Vector => (isTimePlot(viewport.axes) ? point : intoPlane(viewport.axes, point, 0));
    return { tilted: this.tilted.lines.map((line) => line.map(place)) };
  }

  private ellipsesOf({ time: now, viewport }: Frame, axes: Matrix): Annotations {
    const bridge = this.table.process.reference;
    const leg = legAt(bridge, now);
    const pairs = pairCount(leg.significantPairs) > MAX_ELLIPSES ? pooledByEnding(leg) : leg.significantPairs;
    const marginal = marginalOf(projectConditional(conditionalAt(leg.cascade, now), axes), pairs);
    const endings = endingsOf(marginal);
    return {
      ellipses: componentsOf(marginal).map(({ weight, mean, covariance }, pair) => ({
        ending: endings[pair],
        weight,
        mean: isTimePlot(viewport.axes) ? [now, mean[1]] : mean,
        covariance,
      })),
    };
  }

  private meanPathOf({ viewport }: Frame): Annotations {
    const bridge = this.table.process.reference;
    const times = linspace(0, bridge.horizon, MEAN_PATH_POINTS);
    this.meanPath ??= times.map((time) => momentsAt(bridge, time).mean.toList());
    return { meanPath: this.meanPath.map((point, n) => intoPlane(viewport.axes, point, times[n])) };
  }

  private uncontrolledAt({ time, viewport }: Frame, axes: Matrix): Annotations {
    if (!this.free) {
      const { bridge, steps } = this.table;
      const particles = { seed: this.seed, count: UNCONTROLLED_PARTICLES };
      const cloud = new Cloud(new StepTable(bridge, uncontrolled, steps), particles);
      this.free = { momentsAt: uncontrolledMomentsOf(bridge), cloud };
    }
    const { mean, covariance } = this.free.momentsAt(time);
    // A strong drift can make the uncontrolled process overflow float64, even though the controlled bridge stays
    // finite.
    if (!(mean.norm1() + covariance.norm1() < MAX_VARIANCE)) return {};
    const points = this.free.cloud.pointsAt(time).map((point) => intoPlane(viewport.axes, point, time));
    return {
      uncontrolled: {
        mean: intoPlane(viewport.axes, mean.toList(), time),
        covariance: axes.sandwich(covariance).toRows(),
        points,
      },
    };
  }
}
