import type { ReactNode } from "react";
import { startColour } from "../../../render/start-colours.ts";
import { CONTOURS_IN_WORDS } from "../../../render/style.ts";
import type { Layer } from "../../foundation/state/view.ts";
import { GLOSSARY } from "../../foundation/text/glossary.ts";
import { cssColour } from "../../foundation/theme/palette.ts";

interface LayerInfo {
  readonly label: string;
  readonly meaning: string;
  /** How it looks on the stage, in a box of 20 × 14 around the origin. */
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
    meaning: "Each is neutral while undecided, and takes on the colour of its ending as that becomes certain.",
    key: (
      <>
        <path className="dots first" d="M-6-2h0M-1-4h0M0 1h0" />
        <path className="dots second" d="M5-1h0M-4 4h0M5 4h0" />
      </>
    ),
  },
  byStart: {
    label: "Colour by start",
    meaning: "Colours each particle by where it began, and not by where it is bound.",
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
    meaning: "Each pulls during its own interval. Its ellipse is the width that its stiffness allows the cloud.",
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
    meaning: "The paths of the first few particles, so far.",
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
    meaning: "The responsibilities everywhere: each place has the colour of the ending that it leads to.",
    key: (
      <>
        <path className="first tint plain" d="M-9-6H9V0H-9Z" />
        <path className="second tint plain" d="M-9 0H9V6H-9Z" />
      </>
    ),
  },
  lookUp: {
    label: "Look-ups",
    meaning: "A ring where each particle expects to end. The rings commit before the particles do.",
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
    meaning: "The path of the cloud's mean, and each component of the marginal two standard deviations out.",
    key: (
      <>
        <ellipse className="first" strokeDasharray="4 3" rx={7} ry={5.5} />
        <path d="M-9 2Q0-3 9 2" />
      </>
    ),
  },
  uncontrolled: {
    label: "Uncontrolled",
    meaning: "The same noise and drift with no control at all, and its ellipse two standard deviations out.",
    key: (
      <>
        <ellipse strokeDasharray="1 3" rx={8} ry={6} />
        <path className="dots" opacity={0.5} d="M-3-1h0M3 1h0" />
      </>
    ),
  },
};
