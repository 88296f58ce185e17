/**
 * The versions of the problem file. A problem is written in the lowest version that can hold it. An older release can
 * then open every problem that it can compute, and refuses the others with a message about the version. If an older
 * file has a field with a name that a later version added, that field is the user's custom field: it is kept, and has
 * no effect.
 */

/** What a version adds. A field is named by its keys, with no list indices, as in `objective.obstacles.weight`. */
interface Additions {
  readonly version: number;
  readonly fields: readonly string[];
  /**
   * Other places where a new field can appear because an edit copies its object there, as when a target component is
   * copied to a waypoint. A custom field of the same name is renamed in these places too.
   */
  readonly reserved?: readonly string[];
  /**
   * The values that this version newly allows in older fields. Each is an enumerated value, or a function that detects
   * a new form, such as a list in place of a number.
   */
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

/**
 * Every field and enumerated value of the released versions. Add to this type only when a release fixes a version's
 * contents.
 */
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
  | `simulation.integrator=${"ddim" | "ddpm" | "dpm-solver"}` | Within<"simulation.guidance", "class" | "weight" | "from" | "to">
  | "coupling=schrodinger" | "source.kind=noised" | "target.components.class" | "objective.plane" | "objective.obstacles.risk"
  | Within<"dataUnits", Within<"time", "name" | "origin" | "date"> | Within<"scales", "name" | "centre" | "deviation">>;

type AddedBy<Entry> = Entry extends Additions
  ? | Within<Entry["fields"][number], string>
    | Choices<Entry["fields"][number], string>
    | {
        [Field in keyof Entry["values"] & string]: `${Field}=${Entry["values"][Field][number] & string}`;
      }[keyof Entry["values"] & string]
  : never;

/**
 * The fields and enumerated values that belong to some version. A check in `schema.ts` fails to compile if
 * `ProblemFile` has any other.
 */
export type Versioned = Released | AddedBy<Exclude<(typeof TABLE)[number], { version: 1 | 2 | 3 }>>;
