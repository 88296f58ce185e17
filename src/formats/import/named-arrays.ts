import { InputError, quoted } from "../../problem/input-error.ts";
import type { Fields } from "../../problem/schema/fields.ts";
import { isTensor, tensorOf, type Tensor } from "./tensor.ts";

const plain = (name: string): string => name.trim().toLowerCase().replaceAll("_", "");

/** The fields of a JSON object or an `.npz`, in any letter case and with underscores or without. */
export class NamedArrays {
  private readonly fields: Fields;
  private readonly unread: Set<string>;

  constructor(fields: Fields) {
    this.fields = fields;
    this.unread = new Set(Object.keys(fields));
  }

  /** How the file itself spells the first of these names that it has. */
  spelling(...names: string[]): string | undefined {
    const found = Object.keys(this.fields).filter((key) => names.some((name) => plain(name) === plain(key)));
    if (found.length > 1) throw new InputError([], `has both ${found.map(quoted).join(" and ")}`, "Keep one");
    return found[0];
  }

  /** Python writes None for an array that was left out. */
  tensor(...names: string[]): Tensor | undefined {
    const [key, value] = this.take(names);
    return value === undefined || (value === null && key === "sigma") ? undefined : tensorOf(value, [key]);
  }

  required(...names: string[]): Tensor & { name: string } {
    const tensor = this.tensor(...names);
    if (!tensor) throw new InputError([names[0]], "is missing", "Add it to the file");
    return { ...tensor, name: this.spelling(...names) ?? names[0] };
  }

  /** A word or a truth value, in lower case. */
  word(...names: string[]): string | undefined {
    const [, value] = this.take(names);
    const scalar = isTensor(value) ? value.data[0] : value;
    if (typeof scalar === "number" || typeof scalar === "boolean") return String(Boolean(scalar));
    return typeof scalar === "string" ? scalar.trim().toLowerCase() : undefined;
  }

  get unused(): string[] {
    return [...this.unread];
  }

  private take(names: string[]): [string, unknown] {
    const key = this.spelling(...names);
    if (key !== undefined) this.unread.delete(key);
    return key === undefined ? ["", undefined] : [key, this.fields[key]];
  }
}
