import type { Reader } from "../reader.ts";
import { jsonArraysReader, jsonListReader, matReader, npyReader, npzReader, safetensorsReader } from "./arrays.ts";
import { ownFileReader } from "./own-files.ts";
import { BINARY_REFUSALS, probesRefusal, TEXT_REFUSALS } from "./refusals.ts";
import { schedulerConfigReader } from "./scheduler-config.ts";
import { tableReader, workbookReader } from "./table.ts";

/** The first reader that recognises a file reads it, so in each group the specific formats precede the general ones. */
export const READERS: readonly Reader[] = [
  workbookReader,

  // Formats recognised by their first bytes. They come first, because reading `file.text` decodes the whole file.
  ...BINARY_REFUSALS,
  npyReader,
  npzReader,
  safetensorsReader,
  matReader,

  // Formats recognised by their text. They precede the JSON formats, because reading `file.json` throws on text that
  // starts with [ or { but is not JSON.
  ...TEXT_REFUSALS,
  // Formats recognised by their parsed JSON.
  ownFileReader,
  schedulerConfigReader,
  probesRefusal,
  jsonListReader,
  jsonArraysReader,

  tableReader,
];
