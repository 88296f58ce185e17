/** The safetensors format: eight bytes that give the length of a JSON header, that header, and the tensors' bytes. */

import * as z from "zod";
import { InputError, quoted } from "../../../problem/input-error.ts";
import { isFields, type Fields } from "../../../problem/schema/fields.ts";
import { parseJson } from "../../text/parse-json.ts";
import { decodeTensor, isNumberType, viewOf } from "./binary.ts";
import { lazyFields } from "./named-arrays.ts";

const count = z.int().min(0);
const entrySchema = z.object({
  dtype: z.string(),
  shape: z.array(count).max(8),
  data_offsets: z.tuple([count, count]),
});

export const isSafetensors = (bytes: Uint8Array): boolean =>
  bytes.length > 9 && bytes[8] === "{".charCodeAt(0) && viewOf(bytes).getUint32(4, true) === 0;

export function readSafetensors(bytes: Uint8Array): Fields {
  const start = 8 + viewOf(bytes).getUint32(0, true);
  const header = parseJson(new TextDecoder().decode(bytes.subarray(8, start)));
  const entries = Object.entries(isFields(header) ? header : {}).filter(([name]) => name !== "__metadata__");
  return lazyFields(entries, (entry, name) => {
    const { data } = entrySchema.safeParse(entry);
    if (!data) throw new InputError([name], "has a damaged header", "Save the file again");
    const [, letters = "b", bits = "8"] = /^(BF|[FIU])(\d+)$/.exec(data.dtype) ?? [];
    const type = `${letters.toLowerCase()}${Number(bits) / 8}`;
    if (!isNumberType(type) || (type === "b1" && data.dtype !== "BOOL"))
      throw new InputError([name], `holds entries of type ${quoted(data.dtype)}`, "Save the tensor as float32");
    const [from, to] = data.data_offsets;
    return decodeTensor(bytes.subarray(start + from, start + to), { type, shape: data.shape }, [name]);
  });
}
