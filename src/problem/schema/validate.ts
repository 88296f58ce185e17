import type * as z from "zod";
import { brief, counted, InputError, listed, quoted, type Path } from "../input-error.ts";
import { conform, type OnUnknown } from "./conform.ts";
import { fieldNamed, isFields } from "./fields.ts";
import { contentsText, listWordingAt } from "./long-lists.ts";
import type { Notes } from "./notes.ts";

const NOUNS: Record<string, string> = {
  number: "a finite number",
  int: "a whole number",
  array: "a list in square brackets",
  object: "an object in curly brackets",
  string: "text in quotes",
  boolean: "true or false",
};

/** Returns the value with its keys spelt as in the schema, or throws an `InputError` about its first fault. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  notes: Notes,
  root: Path = [],
  onUnknown?: OnUnknown,
): z.infer<Schema> {
  const conformed = conform(schema, value, notes, root, onUnknown);
  const { error } = schema.safeParse(conformed);
  if (!error) return conformed as z.infer<Schema>;
  const issue = innermost(error.issues[0]);
  const path = issue.path.map((key) => (typeof key === "number" ? key : String(key)));
  const found = path.reduce<unknown>((inner, key) => (inner as Record<string, unknown> | null)?.[key], conformed);
  if (issue.code === "too_big" && Array.isArray(found) && !issue.exact)
    refuseLongList([...root, ...path], found.length, Number(issue.maximum));
  throw new InputError([...root, ...path], ...explain(issue, found));
}

function refuseLongList(path: Path, length: number, limit: number): never {
  const wording = listWordingAt(path);
  if (!wording)
    throw new InputError(path, `has ${brief(length)} entries, and the limit is ${brief(limit)}`, "Shorten the list");
  const { owner, extraEntries = 0, remedy } = wording;
  const cause = `has ${contentsText(wording, length)}, and the limit is ${brief(limit - extraEntries)}`;
  throw new InputError(owner ? [owner] : path, cause, remedy);
}

/** Call this before `validate`, so that the error for a newer file names its version and not some unfamiliar field. */
export function refuseNewer(value: unknown, newest: number, what: "files" | "lessons" | "links"): void {
  const given = isFields(value) ? fieldNamed(value, "version") : undefined;
  const version = typeof given === "number" || typeof given === "string" ? Number(given) : NaN;
  if (version > newest) {
    throw new InputError(
      ["version"],
      `is ${version}, and this Bridge Lab reads ${what} up to version ${newest}`,
      "Update Bridge Lab to open it",
    );
  }
}

/**
 * When a union fails, Zod reports an error for each option. Returns the error of the option that matched furthest,
 * since the user probably meant that option.
 */
function innermost(issue: z.core.$ZodIssue): z.core.$ZodIssue {
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return issue;
  const progress = ({ path, code }: z.core.$ZodIssue): number => path.length + (code === "invalid_type" ? 0 : 0.5);
  const best = issue.errors.map(([first]) => first).reduce((a, b) => (progress(b) > progress(a) ? b : a));
  return innermost({ ...best, path: [...issue.path, ...best.path] });
}

function describe(value: unknown): string {
  if (value === undefined) return "missing";
  if (typeof value === "string") return `the text ${quoted(value)}`;
  if (Array.isArray(value)) return "a list";
  return isFields(value) ? "an object" : String(value);
}

function explain(issue: z.core.$ZodIssue, found: unknown): [cause: string, remedy: string] {
  const is = `is ${describe(found)}`;
  const list = Array.isArray(found) && `has ${counted(found.length, "entry", "entries")}`;
  switch (issue.code) {
    case "invalid_type":
      return [is, `Write ${NOUNS[issue.expected] ?? issue.expected} there`];
    case "invalid_value":
      return [is, `Write ${issue.values.map((value) => JSON.stringify(value)).join(" or ")} there`];
    case "invalid_union":
      return [
        is,
        `Write ${listed(
          ("options" in issue ? (issue.options ?? []) : []).map((kind) => JSON.stringify(kind)),
          "or",
        )} there`,
      ];
    case "too_big": {
      const limit = brief(Number(issue.maximum));
      return list ? [list, `Give it exactly ${limit}`] : [is, `Make it at most ${limit}`];
    }
    case "too_small": {
      const bound = `${issue.inclusive ? "at least" : "greater than"} ${brief(Number(issue.minimum))}`;
      return list ? [list, `Give it ${issue.exact ? `exactly ${issue.minimum}` : bound}`] : [is, `Make it ${bound}`];
    }
    default:
      return [`is not valid (${issue.message})`, "Compare it with docs/file-format.md"];
  }
}
