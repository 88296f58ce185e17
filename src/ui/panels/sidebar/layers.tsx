import type { ReactNode } from "react";
import { startColour } from "../../../render/start-colours.ts";
import { CONTOURS_IN_WORDS } from "../../../render/style.ts";
import type { Layer } from "../../foundation/state/view.ts";
import { GLOSSARY } from "../../foundation/text/glossary.ts";
import { cssColour } from "../../foundation/theme/palette.ts";

interface LayerInfo {
  readonly label: string;
  readonly meaning: string;
  /** An icon of how the layer looks on the stage, drawn in a 20 × 14 box around the origin. */
  readonly key: ReactNode;
}

const arrow = "M-8 4L8-4M3-5.500L8-4 6 1";

export const LAYERS: Record<Layer, LayerInfo> = {
  route: {
    label: "Route",
    meaning: "The whole journey at once: the exact density summed over time, and the mean path to each ending.",
    key: (
      <>
        <path className="band" d="M-6 1Q0-4 6 1" />
        <path d="M-8 3Q0-6 8 3" />
      </>
    ),
  },
  density: {
    label: "Density",
    meaning: `The exact density of the cloud, with contours at ${CONTOURS_IN_WORDS}.`,
    key: (
      <g className="first">
        <ellipse className="tint" rx={9} ry={6} />
        <ellipse className="tint" rx={4.5} ry={3} />
      </g>
    ),
  },
  particles: {
    label: "Particles",
    meaning:
      "A particle takes the colour of its most likely ending. The more certain that ending is, the stronger the colour.",
    key: (
      <>
        <path className="dots first" d="M-6-2h0M-1-4h0M0 1h0" />
        <path className="dots second" d="M5-1h0M-4 4h0M5 4h0" />
      </>
    ),
  },
  byStart: {
    label: "Colour by start",
    meaning: "Colours each particle by where it started, instead of by where it is going.",
    key: [-1.5, 1.5].map((place) => (
      <path
        key={place}
        className="dots"
        color={cssColour(startColour(place, 0))}
        d={`M${4 * place}-3h0M${2 * place} 3h0`}
      />
    )),
  },
  corridor: {
    label: "Corridor",
    meaning: `${GLOSSARY.corridor.meaning} Obstacles, in red, belong to this layer too.`,
    key: (
      <>
        <path className="band" d="M-6 0H6" />
        <path strokeDasharray="1 4" d="M-8 0H8" />
      </>
    ),
  },
  guides: {
    label: "Guide points",
    meaning:
      "Each guide point pulls the cloud during one interval of time. Its ellipse shows how wide the cloud can be at that stiffness.",
    key: (
      <>
        <ellipse rx={9} ry={6} opacity={0.5} />
        <circle className="solid" r={3} />
      </>
    ),
  },
  target: {
    label: "Target",
    meaning: GLOSSARY.target.meaning,
    key: <ellipse className="second bold" rx={7} ry={5.5} />,
  },
  trails: {
    label: "Trails",
    meaning: "The paths that the first few particles have taken so far.",
    key: <path className="first" d="M-9 4l3-5 2 3 3-6 2 4 3-3 2 2 3-3" />,
  },
  control: { label: "Control field", meaning: GLOSSARY.control.meaning, key: <path d={arrow} /> },
  score: { label: "Score field", meaning: GLOSSARY.score.meaning, key: <path className="accent" d={arrow} /> },
  velocity: {
    label: "Velocity field",
    meaning: GLOSSARY.velocity.meaning,
    key: <path color="var(--good)" d={arrow} />,
  },
  plan: {
    label: "Plan",
    meaning: "A band from each start to each of its endings, as wide as the share of the particles that take it.",
    key: (
      <>
        <path className="first bold" d="M-8 3L8-4" />
        <path className="second" d="M-8 3L8 4" />
      </>
    ),
  },
  map: {
    label: "Ending map",
    meaning: "Colours each place by the ending that a particle there is most likely to reach (the responsibilities).",
    key: (
      <>
        <path className="first tint plain" d="M-9-6H9V0H-9Z" />
        <path className="second tint plain" d="M-9 0H9V6H-9Z" />
      </>
    ),
  },
  lookUp: {
    label: "Look-ups",
    meaning:
      "A ring marks where each particle is expected to end. The rings reach the endings before the particles do.",
    key: (
      <>
        <circle className="first" cx={-4} cy={-2} r={3} />
        <circle className="second" cx={4} cy={2} r={3} />
      </>
    ),
  },
  mean: {
    label: "Cloud's mean",
    meaning: "The path of the whole cloud's mean.",
    key: <path className="bold" d="M-9 3Q0-6 9 3" />,
  },
  ellipses: {
    label: "Mean, ellipses",
    meaning:
      "The path of the cloud's mean, and an ellipse at two standard deviations around each Gaussian component of the cloud.",
    key: (
      <>
        <ellipse className="first" strokeDasharray="4 3" rx={7} ry={5.5} />
        <path d="M-9 2Q0-3 9 2" />
      </>
    ),
  },
  uncontrolled: {
    label: "Uncontrolled",
    meaning:
      "Where the particles would be with the same noise and drift but no control. The ellipse lies at two standard deviations.",
    key: (
      <>
        <ellipse strokeDasharray="1 3" rx={8} ry={6} />
        <path className="dots" opacity={0.5} d="M-3-1h0M3 1h0" />
      </>
    ),
  },
};
