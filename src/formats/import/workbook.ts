/** Reads Excel `.xlsx` files. This module is loaded on demand, because it imports an extra library. */

import { strFromU8, strToU8, zipSync } from "fflate";
import Papa from "papaparse";
import readSheets from "read-excel-file/universal";
import { InputError } from "../../problem/input-error.ts";
import { unzip } from "./archive.ts";
import type { Workbook } from "./reader.ts";

const TAB = /<(\w+:)?sheet\s[^>]*>(<\/(\w+:)?sheet>)?/g;

const textOf = (cell: unknown): string =>
  cell instanceof Date ? cell.toISOString().replace("T00:00:00.000Z", "") : String(cell ?? "").replace(/\s+/g, " ");

export async function readWorkbook(bytes: Uint8Array): Promise<Workbook> {
  // Unzip the file here first, because `unzip` enforces the size limit and the Excel library does not.
  const members = unzip(bytes);
  try {
    // Remove chart sheets, on which the Excel library fails, and find the hidden sheets, which it does not report.
    const index = strFromU8(members["xl/workbook.xml"]);
    const links =
      strFromU8(members["xl/_rels/workbook.xml.rels"])
        .match(/<[^>]*\/worksheet"[^>]*>/g)
        ?.join() ?? "";
    const isGrid = (tab: string): boolean => links.includes(`Id=${/:id=("[^"]*")/.exec(tab)?.[1]}`);
    const grids = index.replace(TAB, (tab) => (isGrid(tab) ? tab : ""));
    const hidden = Array.from(grids.matchAll(TAB), ([tab]) => /state="(very)?hidden"/i.test(tab));
    const sheets = await readSheets(
      zipSync({ ...members, "xl/workbook.xml": strToU8(grids) }, { level: 0 }).buffer as ArrayBuffer,
    );
    const asText = (rows: readonly (readonly unknown[])[]): string =>
      Papa.unparse(
        rows.map((cells) => cells.map(textOf)),
        { delimiter: "\t", newline: "\n" },
      );
    return { sheets: sheets.map(({ sheet, data }, n) => ({ name: sheet, text: asText(data), isHidden: hidden[n] })) };
  } catch {
    throw new InputError([], "is an Excel workbook that cannot be read", "Save it again, or save the sheet as CSV");
  }
}
