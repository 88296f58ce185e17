import { InputError, listed, quoted } from "../../../problem/input-error.ts";
import { isFields, type Fields } from "../../../problem/schema/fields.ts";
import { plainName, POINT_NAMES } from "../tables/names.ts";
import { listsOfRecords } from "../tables/of-json.ts";
import type { CellColumn } from "../tables/table.ts";
import { isTensor, shapeOf, shapeText, stacked, tensorOf, tensorWithGaps, type Tensor } from "./tensor.ts";

/**
 * Builds an object whose fields are decoded on first access and then cached. An unreadable array therefore causes an
 * error only if it is used.
 */
export function lazyFields<Stored>(
  entries: readonly (readonly [string, Stored])[],
  read: (stored: Stored, name: string) => unknown,
): Fields {
  const fields: Fields = {};
  for (const [name, stored] of entries) {
    let value: unknown;
    Object.defineProperty(fields, name, {
      enumerable: true,
      configurable: true,
      get: () => (value ??= read(stored, name)),
    });
  }
  return fields;
}

/** Returns the result of `read`, or undefined if `read` throws an `InputError`. */
function ifReadable<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

interface Entry {
  /** The entry's name without the names of its parents. It may itself contain dots, as R's Sepal.Length does. */
  readonly name: string;
  readonly read: () => unknown;
}

/** Flattens nested objects, and lists of objects, into entries with dotted keys such as "gmm.means". */
function flattened(fields: Fields, prefix = ""): [string, Entry][] {
  return Object.keys(fields).flatMap((name): [string, Entry][] => {
    const value = ifReadable(() => fields[name]);
    const isRecords =
      Array.isArray(value) && value.length > 0 && value.every((item) => isFields(item) && !isTensor(item));
    if (isRecords) return flattened(listsOfRecords(value), `${prefix}${name}.`);
    if (Array.isArray(value) && value.length > 0 && value.every(isTensor)) {
      const stack = stacked(value);
      return stack
        ? [[prefix + name, { name, read: () => stack }]]
        : value.map((item, n) => [`${prefix}${name}${n + 1}`, { name, read: () => item }]);
    }
    if (isFields(value) && !isTensor(value)) return flattened(value, `${prefix}${name}.`);
    return [[prefix + name, { name, read: () => fields[name] }]];
  });
}

/** The last part of a nested name. */
export const leafOf = (key: string): string => key.slice(key.lastIndexOf(".") + 1);

export const isList = (shape: readonly number[] = []): boolean =>
  shape.length === 1 || (shape.length === 2 && shape[1] === 1);

export type NamedTensor = Tensor & { readonly name: string };

/** The arrays of a file. They are looked up by the last part of their names, ignoring letter case and underscores. */
export class NamedArrays {
  private readonly entries: ReadonlyMap<string, Entry>;
  /**
   * The keys that a lookup by name searches. If the file has a top-level array of points, nested fields are assumed to
   * be metadata and are not searched.
   */
  private readonly findable: readonly string[];
  private readonly unread: Set<string>;

  constructor(fields: Fields) {
    this.entries = new Map(flattened(fields));
    const top = this.keys.filter((key) => !key.includes("."));
    this.findable = top.some((key) => POINT_NAMES.includes(plainName(key))) ? top : this.keys;
    this.unread = new Set(this.entries.keys());
  }

  get keys(): string[] {
    return [...this.entries.keys()];
  }

  get unused(): string[] {
    return [...this.unread];
  }

  /**
   * Returns the file's key for the first of `names` that it contains. If several keys match, the least nested key wins,
   * and then the array with the most axes.
   */
  spelling(...names: readonly string[]): string | undefined {
    const rankOf = (key: string): number => (this.shape(key)?.length ?? 0) - 10 * key.split(".").length;
    const found = names
      .map((name) => this.findable.filter((key) => plainName(leafOf(key)) === plainName(name)))
      .find(({ length }) => length > 0)
      ?.sort((a, b) => rankOf(b) - rankOf(a));
    if (found?.[1] !== undefined && rankOf(found[0]) === rankOf(found[1]))
      throw new InputError(
        [],
        `has both ${found.slice(0, 2).map(quoted).join(" and ")}`,
        "Remove or rename one of them",
      );
    return found?.[0];
  }

  has(...names: readonly string[]): boolean {
    return this.findable.some((key) => names.some((name) => plainName(leafOf(key)) === plainName(name)));
  }

  /** The shape of the value at `key`. Undefined unless that value is a number, a list or a readable array. */
  shape(key: string): readonly number[] | undefined {
    return ifReadable(() => shapeOf(this.peek(key)));
  }

  isNumbers(key: string): boolean {
    return ifReadable(() => tensorWithGaps(this.peek(key), [key])) !== undefined;
  }

  peek(key: string): unknown {
    return this.entries.get(key)?.read();
  }

  /** Returns the value at `key`, and marks the key as used. */
  take(key: string): unknown {
    this.unread.delete(key);
    return this.peek(key);
  }

  /** The unused arrays that are lists of this length. */
  listsOfLength(length: number): string[] {
    return this.unused.filter((key) => isList(this.shape(key)) && this.shape(key)?.[0] === length);
  }

  /** Takes a list as a column of a table. */
  column(key: string): CellColumn {
    const value = this.take(key);
    const cells = isTensor(value) ? value.data : (value as unknown[]).flat();
    return { name: this.entries.get(key)?.name ?? key, cells, placeOf: (row) => [key, row] };
  }

  /**
   * Reads the first of `names` that the file contains. A null `sigma` counts as absent, because Python code writes None
   * for a drift that was left out.
   */
  tensor(...names: readonly string[]): NamedTensor | undefined {
    const key = this.spelling(...names);
    const value = key === undefined ? undefined : this.take(key);
    if (key === undefined || (value === null && key === "sigma")) return undefined;
    return { ...tensorOf(value, [key]), name: key };
  }

  required(...names: readonly string[]): NamedTensor {
    const tensor = this.tensor(...names);
    if (!tensor)
      throw new InputError(
        [names[0]],
        `is missing, and the file has ${this.describe()}`,
        "Add the missing array to the file. If the same data is there under another name, rename it",
      );
    return tensor;
  }

  /** Reads a text or boolean setting as a lower-case string. It also accepts a list of one item, as R writes. */
  word(name: string): string | undefined {
    const key = this.spelling(name);
    const value = key === undefined ? undefined : this.take(key);
    const scalar: unknown = isTensor(value) ? value.data[0] : Array.isArray(value) ? value[0] : value;
    if (typeof scalar === "number" || typeof scalar === "boolean") return String(Boolean(scalar));
    return typeof scalar === "string" ? scalar.trim().toLowerCase() : undefined;
  }

  /** Lists the arrays' names and shapes, for use in a message. */
  describe(keys: readonly string[] = this.keys): string {
    const shapes = keys.map((key) => this.shape(key));
    return (
      listed(keys.map((key, n) => (shapes[n]?.length ? `${quoted(key)} ${shapeText(shapes[n])}` : quoted(key)))) ||
      "nothing"
    );
  }
}
