/** Kinds of file that people bring and Bridge Lab cannot read. Each is named, with what to do instead. */

import { InputError } from "../../../problem/input-error.ts";
import { fieldNamed, isFields } from "../../../problem/schema/fields.ts";
import type { Reader } from "../reader.ts";

function refusal(name: string, remedy: string, recognises: Reader["recognises"]): Reader {
  return {
    name,
    recognises,
    read() {
      throw new InputError([], `is ${name}`, remedy);
    },
  };
}

export const BINARY_REFUSALS = [
  refusal("a MAT file", "Write the fields with jsonencode, or the points with writematrix", (file) =>
    file.startsWith("MATLAB"),
  ),
  refusal("a Python pickle", "Save the arrays with numpy.savez", (file) => file.startsWith("\x80")),
  refusal("an Excel workbook", "Save the sheet as CSV", (file) => file.startsWith("\xd0\xcf")),
];

export const markupRefusal = refusal(
  "a web page or a drawing",
  "Give the data itself, as JSON, CSV or a NumPy file",
  ({ text }) => /^\s*<(\?xml|!doctype|svg|html)\b/i.test(text),
);

export const probesRefusal = refusal(
  "a list of probes, not a problem",
  "Give it to bridge-lab evaluate as --probes",
  ({ json }) => Array.isArray(json) && isFields(json[0]) && fieldNamed(json[0], "points") !== undefined,
);
