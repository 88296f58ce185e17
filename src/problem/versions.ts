/**
 * The versions of the problem file. A problem is written in the lowest version that can hold it, so that an older release
 * opens all that it can compute and refuses the rest by name. In an older file, a field that has the name of a later
 * version's field is the user's own. It is kept, and has no effect.
 */

/** What a version adds. A field is named by its keys, with no list indices, as in `objective.obstacles.weight`. */
interface Additions {
  readonly version: number;
  readonly fields: readonly string[];
  /** Places to which edits copy an object that has one of those fields. The user's own fields are moved aside there too. */
  readonly reserved?: readonly string[];
  /** New values of older fields. Each is a name, or a test for a new form such as a list in place of a number. */
  readonly values: Readonly<Record<string, readonly (string | ((value: unknown) => boolean))[]>>;
}

const TABLE = [
  { version: 1, fields: [], values: {} },
  {
    version: 2,
    fields: [
      "coupling",
      "waypoints",
      "objective.aims",
      "learning.effortWeight",
      "learning.potentialWeight",
      "simulation.stochasticity",
    ],
    values: { "simulation.integrator": ["heun"], "learning.parameters": ["guides", "blocks"] },
  },
  {
    version: 3,
    fields: [
      "dataUnits.time.date",
      "target.components.class",
      "simulation.guidance",
      "objective.plane",
      "objective.obstacles.risk",
    ],
    reserved: ["waypoints.components.class"],
    values: {
      coupling: ["schrodinger"],
      "source.kind": ["noised"],
      "simulation.integrator": ["ddim", "ddpm", "dpm-solver"],
      "protocol.intervals.kappa": [Array.isArray],
      "protocol.breaks": [(breaks: unknown) => Array.isArray(breaks) && breaks.length > 257],
    },
  },
] as const satisfies readonly Additions[];

export type Version = (typeof TABLE)[number]["version"];
export const VERSIONS: readonly (Additions & { readonly version: Version })[] = TABLE;
export const NEWEST_VERSION = VERSIONS[VERSIONS.length - 1].version;

type Within<Field extends string, Keys extends string> = Field | `${Field}.${Keys}`;
type Choices<Field extends string, Names extends string> = Field | `${Field}=${Names}`;
type Mixture = Within<"components", "weight" | "mean" | "covariance">;

/** Every field and named value of the versions that have been released. It grows only when a release is frozen. */
// prettier-ignore
type Released =
  | Choices<"format", "bridge-lab"> | "version" | "name" | "description" | "coordinates"
  | Within<"protocol", "breaks" | Within<"intervals", "beta" | "nu" | "sigma" | "kappa">>
  | Within<"source", Choices<"kind", "point" | "samples" | "mixture"> | "position" | "points" | Mixture>
  | Within<"source.drawnFrom", Mixture | "seed">
  | Within<"target", Mixture>
  | Choices<"coupling", "independent" | "matched">
  | Within<"waypoints", "time" | Mixture>
  | Within<"objective", Within<"obstacles", "position" | "covariance" | "weight">>
  | Within<"objective.corridor", Within<"knots", "time" | "position" | "velocity"> | "along" | "across" | "until">
  | Within<"objective.aims", "time" | "weight" | "position" | "value" | "block">
  | Choices<"objective.aims.kind", "pass" | "variance" | "branching" | "commitment">
  | Choices<"learning.optimizer", "lbfgs" | "adam" | "descent">
  | Choices<"learning.parameters", "paper" | "free" | "guides" | "blocks">
  | Within<"learning", `learn${"Sigma" | "Kappa"}` | "iterations" | "rate" | "offsetLimit" | "guideReach" | "maxDrift">
  | `learning.${"corridor" | "effort" | "potential" | "guide" | "stiffness"}Weight`
  | `learning.${"along" | "min" | "max"}Stiffness` | `learning.${"min" | "max"}Noise`
  | Within<"blocks", "name" | "size">
  | Within<"simulation", Choices<"integrator", "euler" | "exact" | "heun"> | "steps" | "particles" | "seed" | "stochasticity">
  | Within<"dataUnits", Within<"time", "name" | "origin"> | Within<"scales", "name" | "centre" | "deviation">>;

type AddedBy<Entry> = Entry extends Additions
  ? | Within<Entry["fields"][number], string>
    | Choices<Entry["fields"][number], string>
    | {
        [Field in keyof Entry["values"] & string]: `${Field}=${Entry["values"][Field][number] & string}`;
      }[keyof Entry["values"] & string]
  : never;

/** The fields and named values that have a version. The compiler refuses a problem that has any other: see `schema.ts`. */
export type Versioned = Released | AddedBy<Exclude<(typeof TABLE)[number], { version: 1 | 2 }>>;
