import * as z from "zod";
import { InputError, quoted, type Path } from "../input-error.ts";
import { parseQuotedNumber } from "../number-text.ts";
import { fieldNamed, isFields, spellingsOf, type Fields } from "./fields.ts";
import type { Notes } from "./notes.ts";

/** Adds the note about a field that is not in the schema. */
export type OnUnknown = (path: Path, notes: Notes) => void;

/**
 * Repairs a parsed value to fit a schema, without changing its meaning. Keys get the schema's spelling and order,
 * unknown keys go last, and quoted numbers become numbers. Anything that still does not fit is left for the validator
 * to report.
 */
export function conform(
  schema: z.core.$ZodType,
  value: unknown,
  notes: Notes,
  path: Path = [],
  onUnknown: OnUnknown = noteUnknown,
): unknown {
  if (value instanceof Float64Array || value instanceof Float32Array)
    return conform(schema, [...value], notes, path, onUnknown);
  if (schema instanceof z.ZodOptional) return conform(schema.unwrap(), value, notes, path, onUnknown);
  if (schema instanceof z.ZodUnion) return conform(closestOption(schema, value), value, notes, path, onUnknown);
  if (schema instanceof z.ZodObject && isFields(value))
    return conformFields(schema.shape, value, notes, path, onUnknown);
  if (schema instanceof z.ZodArray && Array.isArray(value)) {
    return value.map((item, i) =>
      typeof item === "number" ? item : conform(schema.element, item, notes, [...path, i], onUnknown),
    );
  }
  return typeof value === "string" ? conformText(schema, value, notes, path) : value;
}

function conformText(schema: z.core.$ZodType, text: string, notes: Notes, path: Path): unknown {
  const choices =
    schema instanceof z.ZodLiteral ? [...schema.values] : schema instanceof z.ZodEnum ? schema.options : [];
  const choice = choices.find((option) => String(option).toLowerCase() === text.trim().toLowerCase());
  if (choice !== undefined) return choice;
  const number = schema instanceof z.ZodNumber ? parseQuotedNumber(text) : null;
  if (number !== null) notes.add("These values are in quotes, but were read as numbers", path);
  return number ?? text;
}

function conformFields(
  shape: z.core.$ZodShape,
  fields: Fields,
  notes: Notes,
  path: Path,
  onUnknown: OnUnknown,
): Fields {
  const unread = new Set(Object.keys(fields));
  const entries: [string, unknown][] = [];
  for (const [key, schema] of Object.entries(shape)) {
    const spellings = spellingsOf(key, fields);
    if (spellings.length > 1) {
      throw new InputError(
        [...path, key],
        `is given twice, as ${spellings.map(quoted).join(" and ")}`,
        "Remove one of them",
      );
    }
    for (const spelling of spellings) {
      if (spelling !== key)
        notes.add("These field names have the wrong letter case, but were accepted", [...path, spelling]);
      entries.push([key, conform(schema, fields[spelling], notes, [...path, key], onUnknown)]);
      unread.delete(spelling);
    }
  }
  for (const key of unread) {
    entries.push([key, fields[key]]);
    onUnknown([...path, key], notes);
  }
  return Object.fromEntries(entries);
}

export function noteUnknown(path: Path, notes: Notes, advice = "check their spelling"): void {
  notes.add(`These unknown fields were kept but not used (${advice})`, path);
}

const depthOfValue = (value: unknown): number => (Array.isArray(value) ? 1 + depthOfValue(value[0]) : 0);
const depthOfSchema = (schema: z.core.$ZodType): number =>
  schema instanceof z.ZodArray ? 1 + depthOfSchema(schema.element) : 0;

/**
 * The option of a union that the value was probably meant to be. It is chosen by the tag of a discriminated union, and
 * otherwise by how deeply the value's lists are nested.
 */
function closestOption(union: z.ZodUnion, value: unknown): z.core.$ZodType {
  const fits = (option: z.core.$ZodType): boolean => {
    if (!(union instanceof z.ZodDiscriminatedUnion && option instanceof z.ZodObject)) {
      return depthOfSchema(option) === depthOfValue(value);
    }
    const tag = union.def.discriminator;
    const given = isFields(value) ? fieldNamed(value, tag) : undefined;
    return typeof given === "string" && z.safeParse(option.shape[tag], given.trim().toLowerCase()).success;
  };
  return union.options.find(fits) ?? union.options[0];
}
