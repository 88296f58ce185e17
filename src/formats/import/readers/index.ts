import type { Reader } from "../reader.ts";
import { jsonArraysReader, jsonListReader, matReader, npyReader, npzReader, safetensorsReader } from "./arrays.ts";
import { ownFileReader } from "./own-files.ts";
import { BINARY_REFUSALS, probesRefusal, TEXT_REFUSALS } from "./refusals.ts";
import { schedulerConfigReader } from "./scheduler-config.ts";
import { tableReader, workbookReader } from "./table.ts";

/** The first reader that recognises a file reads it, so within each part a special kind goes before a general one. */
export const READERS: readonly Reader[] = [
  workbookReader,

  // Known by their first bytes. These go first, because asking for the text decodes the whole file.
  ...BINARY_REFUSALS,
  npyReader,
  npzReader,
  safetensorsReader,
  matReader,

  // Known by their text. These go before JSON, because asking for that throws if text that begins with [ or { is not.
  ...TEXT_REFUSALS,
  // Known by their JSON.
  ownFileReader,
  schedulerConfigReader,
  probesRefusal,
  jsonListReader,
  jsonArraysReader,

  tableReader,
];
