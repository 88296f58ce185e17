/** The reader of CSV and other tables. A table has no mark of its own, so this takes any text that is left. */

import type { Reader } from "../reader.ts";
import { slicesOfTable } from "../slices.ts";
import { readTable } from "../table.ts";

export const tableReader: Reader = {
  name: "a table",
  recognises: () => true,
  read({ text, notes }) {
    const table = readTable(text);
    for (const note of table.notes) notes.say(note);
    return { kind: "points", ...slicesOfTable(table) };
  },
};
