import { pathText, type Path } from "../input-error.ts";

const LISTED = 8;

/**
 * Collects notes for the user about what was repaired or not understood in a file. Notes with the same wording are
 * merged into one line, which lists the fields that they apply to.
 */
export class Notes {
  private readonly kinds = new Map<string, { listed: string[]; count: number }>();

  private readonly sentences: string[] = [];

  /** Adds a note that is not about a particular field. */
  say(sentence: string): void {
    this.sentences.push(sentence);
  }

  add(kind: string, path: Path): void {
    const entry = this.kinds.get(kind) ?? { listed: [], count: 0 };
    // A path may hold the user's own keys, which must not reach a terminal as control characters.
    const text = JSON.stringify(pathText(path)).slice(1, -1).slice(0, 120);
    if (!entry.listed.includes(text) && entry.count++ < LISTED) entry.listed.push(text);
    this.kinds.set(kind, entry);
  }

  lines(): string[] {
    const grouped = [...this.kinds].map(
      ([kind, { listed, count }]) =>
        `${kind}: ${listed.join(", ")}${count > LISTED ? ` and ${count - LISTED} more` : ""}.`,
    );
    return [...this.sentences, ...grouped];
  }
}
