/** What the table in `versions.ts` means for a file. Nothing here names a particular version or field. */

import { InputError, type Path } from "../input-error.ts";
import { isSame } from "../problem.ts";
import { NEWEST_VERSION, VERSIONS, type Version } from "../versions.ts";
import { isFields, spellingsOf, type Fields } from "./fields.ts";

/** A later version takes such a list because of its length, and a shorter one because of its form. */
const LONG_LIST = 100;

const versionsAfter = (version: number): typeof VERSIONS => VERSIONS.filter((entry) => entry.version > version);

const keysOf = (path: Path): string[] => path.filter((key) => typeof key === "string");

/** The version that added the field at this place, whose keys may be in any letter case. */
export function versionOfField(path: Path): Version {
  const keys = keysOf(path).map((key) => key.trim().toLowerCase());
  return (
    VERSIONS.find(({ fields }) => fields.some((field) => isSame(field.toLowerCase().split("."), keys)))?.version ?? 1
  );
}

/** The version that added this value to the field at this place. */
export function versionOfValue(path: Path, value: unknown): Version {
  const name = keysOf(path).join(".");
  const adds = (added: string | ((value: unknown) => boolean)): boolean =>
    typeof added === "string" ? added === value : added(value);
  return VERSIONS.findLast(({ values }) => values[name]?.some(adds))?.version ?? 1;
}

/** Each value that a file has under these keys, in any letter case and in every item of a list. */
function valuesAt(value: unknown, keys: readonly string[], path: Path = []): { path: Path; value: unknown }[] {
  if (keys.length === 0) return value === undefined ? [] : [{ path, value }];
  if (Array.isArray(value)) return value.flatMap((item, index) => valuesAt(item, keys, [...path, index]));
  if (!isFields(value)) return [];
  return spellingsOf(keys[0], value).flatMap((key) => valuesAt(value[key], keys.slice(1), [...path, keys[0]]));
}

/** Goes before validation, so that a value of a later version is refused with the version that it needs. */
export function refuseLaterValues(file: Fields, version: Version): void {
  for (const name of versionsAfter(version).flatMap(({ values }) => Object.keys(values))) {
    const keys = name.split(".");
    const isUsersOwn = keys.some((_, depth) => versionOfField(keys.slice(0, depth + 1)) > version);
    const later = valuesAt(file, keys).find(({ path, value }) => versionOfValue(path, value) > version);
    if (isUsersOwn || !later) continue;
    const { value } = later;
    const isList = Array.isArray(value) && value.length > LONG_LIST;
    const what =
      typeof value === "string"
        ? `is "${value}", which`
        : isList
          ? `is a list of ${value.length} entries, which`
          : "has a form that";
    const needed = versionOfValue(later.path, later.value);
    throw new InputError(later.path, `${what} version ${version} lacks`, `Set "version" to ${needed}`);
  }
}

/** Renames keys in every object that lies under `parents`. Whatever has no renamed key stays the same object. */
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
  // An edit that removes a field leaves its key with no value. That key must not hide the field that takes its name.
  const entries = Object.entries(value).filter(([key, item]) => item !== undefined || !newKeys.includes(key));
  return Object.fromEntries(entries.map(([key, item]) => [rename(key), item]));
}

/**
 * Moves the user's own fields out of the way of the fields that a version adds, or back again. The user's `coupling`
 * becomes `coupling (version 1)`. A key that has this suffix already gets it once more, so that no two keys collide.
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

/** The same file in the newest version, in which every known name means what the schema says. */
export function inNewestVersion<File extends { readonly version: Version }>(file: File): File {
  const moved = versionsAfter(file.version).reduce<Fields>(
    (older, entry) => moveOwnFields(older, entry, "aside"),
    file,
  );
  return { ...(moved as File), version: NEWEST_VERSION };
}

/** Takes the fields of a file of the newest version, and gives the same file in the lowest version that can hold it. */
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
