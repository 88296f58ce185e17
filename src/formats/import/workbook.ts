/** Excel's `.xlsx`. This file is loaded only when one comes, since it brings a library with it. */

import Papa from "papaparse";
import readSheets from "read-excel-file/universal";
import { InputError } from "../../problem/input-error.ts";
import { unzip } from "./archive.ts";
import type { Workbook } from "./reader.ts";

const textOf = (cell: unknown): string =>
  cell instanceof Date ? cell.toISOString().replace("T00:00:00.000Z", "") : String(cell ?? "").replace(/\s+/g, " ");

export async function readWorkbook(bytes: Uint8Array): Promise<Workbook> {
  // The library has no limit on what it unpacks, and this has.
  unzip(bytes);
  try {
    const sheets = await readSheets(Uint8Array.from(bytes).buffer);
    const asText = (rows: readonly (readonly unknown[])[]): string =>
      Papa.unparse(
        rows.map((cells) => cells.map(textOf)),
        { delimiter: "\t", newline: "\n" },
      );
    return { sheets: sheets.map(({ sheet, data }) => ({ name: sheet, text: asText(data) })) };
  } catch {
    throw new InputError([], "is an Excel workbook that cannot be read", "Save it again, or save the sheet as CSV");
  }
}
