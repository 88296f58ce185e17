/** The schema of a problem file. Keys are listed in the order in which they are exported. */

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
  weight: nonNegative.describe("The component's share of the mixture. Weights are normalised to sum to 1."),
  mean: vector,
  covariance: symmetric.describe(
    "A positive definite matrix. A list of numbers means a diagonal matrix, and one number means that multiple of the identity.",
  ),
});

const interval = z.looseObject({
  beta: symmetric.describe(
    "The stiffness: how strongly the guide point pulls. It is a positive semi-definite matrix. A list of numbers means a diagonal matrix, and one number means that multiple of the identity.",
  ),
  nu: vector.describe("The guide point, which pulls the particles during this interval."),
  sigma: matrix
    .optional()
    .describe(
      "The drift matrix, zero by default. A particle at x drifts with the velocity sigma times x. It is not a noise level: the noise is kappa.",
    ),
  kappa: z
    .union([positive, vector, matrix])
    .optional()
    .describe(
      "The variance that the noise adds per unit of time, 1 by default. In version 3 it may also be a positive semi-definite matrix, or a list of numbers that means a diagonal matrix.",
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
  z.looseObject({
    kind: z
      .literal("noised")
      .describe("Needs version 3. The source is the target after noising, as in a diffusion model."),
  }),
]);

const corridor = z.looseObject({
  knots: z
    .array(z.looseObject({ time: number, position: planar, velocity: planar.optional() }))
    .min(2)
    .max(LIMITS.knots)
    .describe(
      "The corridor's midline is the cubic Hermite curve through these knots. Their times must increase from 0 to the horizon.",
    ),
  along: positive.describe("The standard deviation of the corridor's Gaussian kernel along the midline."),
  across: positive.describe("The standard deviation of the corridor's Gaussian kernel across the midline."),
  until: nonNegative.describe("The corridor loss is measured only up to this time."),
});

export const risk = z.number().positive().max(1);

const obstacle = z.looseObject({
  position: planar,
  covariance: symmetric.describe("The covariance of the obstacle's Gaussian kernel, which sets its size and shape."),
  weight: nonNegative
    .optional()
    .describe(
      "The weight of this obstacle's term in the loss. The term is the obstacle's overlap with the cloud, averaged over time. The weight is required unless risk is given.",
    ),
  risk: risk
    .optional()
    .describe(
      "Needs version 3. The greatest share of paths that may enter the obstacle. If it is given, learning tries to meet this limit and ignores the obstacle's weight.",
    ),
});

const timed = {
  time: number.describe("The time at which the aim applies, strictly between 0 and the horizon."),
  weight: nonNegative.describe("The weight of this aim's term in the loss."),
};
const block = z
  .string()
  .optional()
  .describe("The name of the block that the aim applies to. By default the aim applies to all coordinates.");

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
    .describe(
      "Needs version 3. The indices, counted from 0, of the two coordinates in which the corridor and the obstacles lie.",
    ),
  corridor: corridor.optional(),
  obstacles: z.array(obstacle).max(LIMITS.obstacles).optional(),
  aims: z
    .array(aim)
    .max(LIMITS.aims)
    .optional()
    .describe("Needs version 2. Each aim is a property that learning should give the cloud at a certain time."),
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
    effortWeight: nonNegative.describe("Needs version 2. The weight of the effort in the loss."),
    potentialWeight: nonNegative.describe("Needs version 2. The weight of the potential cost in the loss."),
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
    .describe(
      "Needs version 2. Scales the noise that the particles receive, without changing the cloud's density. 0 gives an ODE, and 1 gives the usual SDE.",
    ),
  guidance: z
    .looseObject({
      class: z.string(),
      weight: z
        .number()
        .min(0)
        .max(LIMITS.guidance)
        .optional()
        .describe("The guidance weight. 0 ignores the class, and 1 (the default) samples the class exactly."),
      from: nonNegative.optional(),
      to: positive.optional(),
    })
    .optional()
    .describe(
      "Needs version 3. Classifier-free guidance, which steers the particles toward one class of the target's components.",
    ),
});

const components = z.array(component).min(1).max(LIMITS.components);

const problemSchema = z.looseObject({
  $schema: z.string().optional(),
  format: z.literal(FORMAT),
  version: z
    .literal(VERSIONS.map(({ version }) => version))
    .describe(
      "The version of the file format. A field's description says if the field needs version 2 or 3. The integrator heun and the learning parameters guides and blocks need version 2. The integrators ddim, ddpm and dpm-solver, and more than 256 intervals, need version 3.",
    ),
  name: z.string().optional(),
  description: z.string().optional(),
  protocol: z.looseObject({
    breaks: z
      .array(number)
      .min(2)
      .max(LIMITS.intervals + 1)
      .describe(
        "The times at which the intervals begin and end. They increase strictly from 0 to the horizon, and there is one more time than there are intervals.",
      ),
    intervals: z.array(interval).min(1).max(LIMITS.intervals),
  }),
  source,
  target: z.looseObject({
    components: z
      .array(
        component.extend({
          class: z
            .string()
            .optional()
            .describe("Needs version 3. The name of the class that this component belongs to."),
        }),
      )
      .min(1)
      .max(LIMITS.components),
  }),
  coupling: z
    .enum(COUPLINGS)
    .optional()
    .describe(
      "Needs version 2. The rule that pairs source components with target components, independent by default. The value schrodinger needs version 3.",
    ),
  waypoints: z
    .array(z.looseObject({ time: number, components }))
    .max(LIMITS.waypoints)
    .optional()
    .describe(
      "Needs version 2. Mixtures that the cloud must equal at intermediate times. The times must increase, and lie strictly between 0 and the horizon.",
    ),
  objective: objective.optional(),
  learning: learning.optional().describe("The settings for learning a protocol. The defaults are those of the paper."),
  blocks: z
    .array(z.looseObject({ name: z.string(), size: z.int().min(1).max(LIMITS.dimension) }))
    .max(LIMITS.dimension)
    .optional()
    .describe("Named groups of consecutive coordinates, starting from the first coordinate."),
  simulation: simulation.optional().describe("The settings for simulating the particles."),
});

/** The schema without the fields and enumerated values that were added after `version`. */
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

/** The schema for files of one version. It treats the fields that later versions added as unknown fields. */
export function schemaFor(version: Version): typeof problemSchema {
  if (!schemas.has(version)) schemas.set(version, asOfVersion(version, problemSchema, []));
  return schemas.get(version) as typeof problemSchema;
}

/** A file that fits the schema. Its matrices may still be abbreviated, and its dimensions may disagree. */
export type GivenFile = z.infer<typeof problemSchema>;
export type ComponentEntry = z.infer<typeof component>;

/** A type's keys, without the index signature that allows unknown fields. */
type KeysOf<Type> = keyof { [Key in keyof Type as string extends Key ? never : Key]: unknown } & keyof Type & string;

/** The names of a type's fields and enumerated values, such as `source.kind` and `source.kind=point`. */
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
