/** For tests that build files and links by hand, partly out of decoded problems. */

import { encodeProblem } from "../../src/problem/decode.ts";

const isDecoded = (value) => value?.layout !== undefined && value.protocol !== undefined && value.format === undefined;

/** JSON in which every decoded problem is written as a file has it. */
export const writtenJson = (value, indent = 0) =>
  JSON.stringify(value, (_, part) => (isDecoded(part) ? encodeProblem(part) : part), indent);

export const asWritten = (value) => JSON.parse(writtenJson(value));
