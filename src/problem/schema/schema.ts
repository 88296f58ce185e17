/** The shape of a problem file. Keys stand in the order in which they are exported. */

import * as z from "zod";
import { INTEGRATOR_NAMES } from "../../math/integrators/index.ts";
import { OPTIMIZERS, PARAMETERS } from "../../math/learning/settings.ts";
import { COUPLINGS } from "../../math/model.ts";
import { LIMITS } from "../limits.ts";
import { FORMAT, type ProblemFile } from "../problem.ts";
import { VERSIONS, type Version, type Versioned } from "../versions.ts";
import { versionOfField, versionOfValue } from "./version-rules.ts";

export const number = z.number().min(-LIMITS.magnitude).max(LIMITS.magnitude);
const nonNegative = z.number().min(0).max(LIMITS.magnitude);
const positive = z.number().positive().max(LIMITS.magnitude);
const vector = z.array(number).min(1).max(LIMITS.dimension);
const matrix = z.array(vector).min(1).max(LIMITS.dimension);
const symmetric = z.union([matrix, vector, number]);
export const planar = z.array(number).length(2);

const component = z.looseObject({
  weight: nonNegative.describe("Weights are normalised to sum to 1."),
  mean: vector,
  covariance: symmetric.describe("Positive definite. A list is a diagonal, and a number a multiple of the identity."),
});

const interval = z.looseObject({
  beta: symmetric.describe("Stiffness: positive semi-definite. A list is a diagonal, and a number times the identity."),
  nu: vector.describe("Guide point."),
  sigma: matrix.optional().describe("Drift matrix, zero by default. It is not a noise level."),
  kappa: z
    .union([positive, vector, matrix])
    .optional()
    .describe(
      "Noise variance per unit of time, 1 by default. In version 3 it may be a positive semi-definite matrix, or a list for its diagonal.",
    ),
});

export const seed = z.int().min(0).max(LIMITS.seed);
const entrances = z.array(component).min(1).max(LIMITS.atoms);

const source = z.discriminatedUnion("kind", [
  z.looseObject({ kind: z.literal("point"), position: vector }),
  z.looseObject({
    kind: z.literal("samples"),
    points: z.array(vector).min(1).max(LIMITS.atoms),
    drawnFrom: z
      .looseObject({ components: entrances, seed: seed.optional() })
      .optional()
      .describe("The mixture that the points were drawn from. Only the lab's editor uses it."),
  }),
  z.looseObject({ kind: z.literal("mixture"), components: entrances }),
  z.looseObject({ kind: z.literal("noised").describe("Version 3. Whatever noising makes of the target.") }),
]);

const corridor = z.looseObject({
  knots: z
    .array(z.looseObject({ time: number, position: planar, velocity: planar.optional() }))
    .min(2)
    .max(LIMITS.knots)
    .describe("The midline is the cubic Hermite curve through these. Their times rise from 0 to the horizon."),
  along: positive.describe("The kernel's deviation along the midline."),
  across: positive.describe("The kernel's deviation across the midline."),
  until: nonNegative.describe("The corridor counts up to this time."),
});

export const risk = z.number().positive().max(1);

const obstacle = z.looseObject({
  position: planar,
  covariance: symmetric.describe("Of the obstacle's Gaussian kernel."),
  weight: nonNegative
    .optional()
    .describe("Of its overlap with the cloud, averaged over time, in the loss. It is needed unless there is a risk."),
  risk: risk
    .optional()
    .describe(
      "Version 3. The greatest share of paths that may enter it. Learning then meets this, and does not use the weight.",
    ),
});

const timed = {
  time: number.describe("Strictly between 0 and the horizon."),
  weight: nonNegative.describe("Of the aim's term in the loss."),
};
const block = z.string().optional().describe("The name of a block. All coordinates by default.");

const aim = z.discriminatedUnion("kind", [
  z.looseObject({ kind: z.literal("pass"), ...timed, position: vector }),
  z.looseObject({ kind: z.literal("variance"), ...timed, value: positive, block }),
  z.looseObject({ kind: z.literal("branching"), ...timed, block }),
  z.looseObject({ kind: z.literal("commitment"), ...timed, value: z.number().min(0).max(1).optional() }),
]);

const objective = z.looseObject({
  plane: z
    .array(z.int().min(0))
    .length(2)
    .optional()
    .describe("Version 3. The two coordinates, from 0, in which the corridor and the obstacles lie."),
  corridor: corridor.optional(),
  obstacles: z.array(obstacle).max(LIMITS.obstacles).optional(),
  aims: z.array(aim).max(LIMITS.aims).optional().describe("Version 2. What learning should bring about, and when."),
});

export const learning = z
  .looseObject({
    optimizer: z.enum(OPTIMIZERS),
    parameters: z.enum(PARAMETERS),
    learnSigma: z.boolean(),
    learnKappa: z.boolean(),
    iterations: z.int().min(1).max(LIMITS.iterations),
    rate: positive,
    corridorWeight: nonNegative,
    effortWeight: nonNegative.describe("Version 2."),
    potentialWeight: nonNegative.describe("Version 2."),
    guideWeight: nonNegative,
    stiffnessWeight: nonNegative,
    offsetLimit: nonNegative,
    alongStiffness: nonNegative,
    minStiffness: nonNegative,
    maxStiffness: positive,
    guideReach: positive,
    maxDrift: positive,
    minNoise: positive,
    maxNoise: positive,
  })
  .partial();

export const simulation = z.looseObject({
  integrator: z.enum(INTEGRATOR_NAMES).optional(),
  steps: z.int().min(1).max(LIMITS.steps).optional(),
  particles: z.int().min(1).max(LIMITS.particles).optional(),
  seed: seed.optional(),
  stochasticity: z
    .number()
    .min(0)
    .max(LIMITS.stochasticity)
    .optional()
    .describe("Version 2. 0 is an ODE, and 1 the SDE."),
  guidance: z
    .looseObject({
      class: z.string(),
      weight: z
        .number()
        .min(0)
        .max(LIMITS.guidance)
        .optional()
        .describe("0 ignores the class, and 1, the default, samples it exactly."),
      from: nonNegative.optional(),
      to: positive.optional(),
    })
    .optional()
    .describe("Version 3. Guides the particles to a class of the target."),
});

const components = z.array(component).min(1).max(LIMITS.components);

const problemSchema = z.looseObject({
  $schema: z.string().optional(),
  format: z.literal(FORMAT),
  version: z
    .literal(VERSIONS.map(({ version }) => version))
    .describe("2 is for the fields that say so, Heun's method, and the parameters guides and blocks."),
  name: z.string().optional(),
  description: z.string().optional(),
  protocol: z.looseObject({
    breaks: z
      .array(number)
      .min(2)
      .max(LIMITS.intervals + 1)
      .describe("Times that rise strictly from 0 to the horizon, one more than there are intervals."),
    intervals: z.array(interval).min(1).max(LIMITS.intervals),
  }),
  source,
  target: z.looseObject({
    components: z
      .array(component.extend({ class: z.string().optional().describe("Version 3.") }))
      .min(1)
      .max(LIMITS.components),
  }),
  coupling: z
    .enum(COUPLINGS)
    .optional()
    .describe(
      "Version 2. Which start goes to which ending; independent by default. The value schrodinger needs version 3.",
    ),
  waypoints: z
    .array(z.looseObject({ time: number, components }))
    .max(LIMITS.waypoints)
    .optional()
    .describe("Version 2. What the cloud is at further times, which rise strictly between 0 and the horizon."),
  objective: objective.optional(),
  learning: learning.optional().describe("How a protocol is learned. The defaults are the paper's."),
  blocks: z
    .array(z.looseObject({ name: z.string(), size: z.int().min(1).max(LIMITS.dimension) }))
    .max(LIMITS.dimension)
    .optional()
    .describe("Consecutive groups of coordinates."),
  simulation: simulation.optional().describe("How the lab moves the particles."),
});

/** The schema without the fields and the named values that came after this version. */
function asOfVersion(version: Version, schema: z.core.$ZodType, path: readonly string[]): z.core.$ZodType {
  const within = (inner: z.core.$ZodType): z.core.$ZodType => asOfVersion(version, inner, path);
  if (schema instanceof z.ZodOptional) return z.optional(within(schema.unwrap()));
  if (schema instanceof z.ZodArray) return schema.clone({ ...schema.def, element: within(schema.element) });
  if (schema instanceof z.ZodUnion) return schema.clone({ ...schema.def, options: schema.options.map(within) });
  if (schema instanceof z.ZodEnum)
    return z.enum(schema.options.map(String).filter((name) => versionOfValue(path, name) <= version));
  if (!(schema instanceof z.ZodObject)) return schema;
  const keys = Object.keys(schema.shape).filter((key) => versionOfField([...path, key]) <= version);
  return z.looseObject(
    Object.fromEntries(keys.map((key) => [key, asOfVersion(version, schema.shape[key], [...path, key])])),
  );
}

const schemas = new Map<Version, z.core.$ZodType>();

/** To an older version, the fields that a later version adds are unknown fields. */
export function schemaFor(version: Version): typeof problemSchema {
  if (!schemas.has(version)) schemas.set(version, asOfVersion(version, problemSchema, []));
  return schemas.get(version) as typeof problemSchema;
}

/** A file that fits the schema. Its matrices may still be abbreviated, and its dimensions may disagree. */
export type GivenFile = z.infer<typeof problemSchema>;
export type ComponentEntry = z.infer<typeof component>;

/** A type's keys, without the index signature that allows unknown fields. */
type KeysOf<Type> = keyof { [Key in keyof Type as string extends Key ? never : Key]: unknown } & keyof Type & string;

/** The names of a type's fields and named values, such as `source.kind` and `source.kind=point`. */
type NamesIn<Type, Prefix extends string = ""> = {
  [Key in KeysOf<Type>]: `${Prefix}${Key}` | NamesBelow<Type[Key], `${Prefix}${Key}`>;
}[KeysOf<Type>];

type NamesBelow<Value, Field extends string> = Value extends readonly (infer Item)[]
  ? NamesBelow<Item, Field>
  : Value extends object
    ? NamesIn<Value, `${Field}.`>
    : string extends Value
      ? never
      : `${Field}=${Value & string}`;

/** Compiles only if `Names` is empty. Otherwise the compiler's message names the field that was forgotten. */
type None<Names extends never> = Names;

export type FieldChecks = {
  missingFromSchema: None<Exclude<NamesIn<Omit<ProblemFile, "coordinates" | "dataUnits">>, NamesIn<GivenFile>>>;
  missingFromProblem: None<Exclude<NamesIn<GivenFile>, NamesIn<ProblemFile> | "$schema">>;
  missingFromVersions: None<Exclude<NamesIn<ProblemFile>, Versioned>>;
};

export function jsonSchema(): object {
  const coordinates = z
    .unknown()
    .optional()
    .describe("Labels for the axes, if it is a list of one name per dimension.");
  const dataUnits = z
    .unknown()
    .optional()
    .describe("How the times and coordinates relate to the data that were fitted.");
  return z.toJSONSchema(problemSchema.extend({ coordinates, dataUnits }).meta({ title: "Bridge Lab problem file" }));
}
