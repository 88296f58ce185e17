/** Applies the table in `versions.ts` to files. The code here does not name any particular version or field. */

import { InputError, type Path } from "../input-error.ts";
import { isSame } from "../problem.ts";
import { NEWEST_VERSION, VERSIONS, type Version } from "../versions.ts";
import { isFields, spellingsOf, type Fields } from "./fields.ts";
import { contentsText, listWordingAt } from "./long-lists.ts";

const versionsAfter = (version: number): typeof VERSIONS => VERSIONS.filter((entry) => entry.version > version);

const keysOf = (path: Path): string[] => path.filter((key) => typeof key === "string");

/** The version that added the field at `path`. The keys of the path may be in any letter case. */
export function versionOfField(path: Path): Version {
  const keys = keysOf(path).map((key) => key.trim().toLowerCase());
  return (
    VERSIONS.find(({ fields }) => fields.some((field) => isSame(field.toLowerCase().split("."), keys)))?.version ?? 1
  );
}

/** The version that first allowed this value in the field at `path`. */
export function versionOfValue(path: Path, value: unknown): Version {
  const name = keysOf(path).join(".");
  const adds = (added: string | ((value: unknown) => boolean)): boolean =>
    typeof added === "string" ? added === value : added(value);
  return VERSIONS.findLast(({ values }) => values[name]?.some(adds))?.version ?? 1;
}

/**
 * Every value found by following `keys` into a file. Keys match in any letter case, and the search enters every item of
 * a list.
 */
function valuesAt(value: unknown, keys: readonly string[], path: Path = []): { path: Path; value: unknown }[] {
  if (keys.length === 0) return value === undefined ? [] : [{ path, value }];
  if (Array.isArray(value)) return value.flatMap((item, index) => valuesAt(item, keys, [...path, index]));
  if (!isFields(value)) return [];
  return spellingsOf(keys[0], value).flatMap((key) => valuesAt(value[key], keys.slice(1), [...path, keys[0]]));
}

/** Call this before validation, so that the error for a value from a later version says which version it needs. */
export function refuseLaterValues(file: Fields, version: Version): void {
  for (const name of versionsAfter(version).flatMap(({ values }) => Object.keys(values))) {
    const keys = name.split(".");
    const isUsersOwn = keys.some((_, depth) => versionOfField(keys.slice(0, depth + 1)) > version);
    const later = valuesAt(file, keys).find(({ path, value }) => versionOfValue(path, value) > version);
    if (isUsersOwn || !later) continue;
    const { path, value } = later;
    const remedy = `Set "version" to ${versionOfValue(path, value)}`;
    const wording = listWordingAt(path);
    if (wording && Array.isArray(value)) {
      const cause = `has ${contentsText(wording, value.length)}, which is too many for a file of version ${version}`;
      throw new InputError(wording.owner ? [wording.owner] : path, cause, remedy);
    }
    const what =
      typeof value === "string"
        ? `is "${value}", which`
        : Array.isArray(value)
          ? "is a list, which"
          : "has a form that";
    throw new InputError(path, `${what} a file of version ${version} does not allow`, remedy);
  }
}

/**
 * Renames keys in every object that is reached by following the keys in `parents`. An object in which nothing is
 * renamed is returned without being copied.
 */
function renameKeys(value: unknown, parents: readonly string[], rename: (key: string) => string): unknown {
  if (Array.isArray(value)) {
    const items = value.map((item) => renameKeys(item, parents, rename));
    return items.every((item, index) => item === value[index]) ? value : items;
  }
  if (!isFields(value)) return value;
  if (parents.length > 0) {
    const inner = renameKeys(value[parents[0]], parents.slice(1), rename);
    return inner === value[parents[0]] ? value : { ...value, [parents[0]]: inner };
  }
  const newKeys = Object.keys(value).flatMap((key) => (rename(key) === key ? [] : [rename(key)]));
  if (newKeys.length === 0) return value;
  // An edit that removes a field leaves its key with the value undefined. Drop such a key if another field is being
  // renamed to it, so that it cannot overwrite that field.
  const entries = Object.entries(value).filter(([key, item]) => item !== undefined || !newKeys.includes(key));
  return Object.fromEntries(entries.map(([key, item]) => [rename(key), item]));
}

/**
 * Renames the user's custom fields that clash with the fields that a version adds ("aside"), or restores their names
 * ("back"). For example, a custom `coupling` becomes `coupling (version 1)`. A key that already has this suffix gets it
 * again, so that no two keys collide.
 */
function moveOwnFields(
  file: Fields,
  { version, fields, reserved = [] }: (typeof VERSIONS)[number],
  to: "aside" | "back",
): Fields {
  const suffix = ` (version ${version - 1})`;
  return [...fields, ...reserved].reduce((moved, field) => {
    const keys = field.split(".");
    const rename = (key: string): string => {
      if (key.replaceAll(suffix, "").trim().toLowerCase() !== keys.at(-1)?.toLowerCase()) return key;
      return to === "aside" ? key + suffix : key.replace(suffix, "");
    };
    return renameKeys(moved, keys.slice(0, -1), rename) as Fields;
  }, file);
}

/**
 * Converts a file to the newest version. Custom fields that clash with newer fields are renamed, so every name in the
 * schema has the schema's meaning.
 */
export function inNewestVersion<File extends { readonly version: Version }>(file: File): File {
  const moved = versionsAfter(file.version).reduce<Fields>(
    (older, entry) => moveOwnFields(older, entry, "aside"),
    file,
  );
  return { ...(moved as File), version: NEWEST_VERSION };
}

/** Converts a file of the newest version to the lowest version that can hold its contents. */
export function inLowestVersion(file: Fields): Fields {
  const hasField = (field: string): boolean => valuesAt(file, field.split(".")).length > 0;
  const hasValueOf = (version: Version, field: string): boolean =>
    valuesAt(file, field.split(".")).some(({ path, value }) => versionOfValue(path, value) === version);
  const needed = VERSIONS.findLast(
    ({ version, fields, values }) =>
      fields.some(hasField) || Object.keys(values).some((field) => hasValueOf(version, field)),
  );
  const version = needed?.version ?? 1;
  return {
    ...versionsAfter(version).reduceRight((newer, entry) => moveOwnFields(newer, entry, "back"), file),
    version,
  };
}
