import JSON5 from "json5";
import { InputError, messageOf } from "../../problem/input-error.ts";
import { LIMITS } from "../../problem/limits.ts";

/** Reads JSON as people write it: comments, trailing commas and single quotes are fine. */
export function parseJson(text: string): unknown {
  if (text.trim() === "") throw new InputError([], "is empty", "Choose a file with something in it");
  checkNesting(text);
  try {
    return JSON.parse(text);
  } catch {
    // The lenient parser is far slower, so it goes second.
    return parseLeniently(text);
  }
}

function parseLeniently(text: string): unknown {
  try {
    return JSON5.parse(text);
  } catch (error) {
    const [, what, line, column] = /^JSON5: (.*) at (\d+):(\d+)$/s.exec(messageOf(error)) ?? [];
    if (what?.includes("end of input")) {
      throw new InputError(
        [],
        `is cut off: it ends at line ${line} with brackets or quotes open`,
        "Save or copy the whole file again",
      );
    }
    throw new InputError([], `is not JSON: ${what} at line ${line}, column ${column}`, "Correct the text there");
  }
}

/**
 * Refuses deeply nested JSON before it is parsed, so that a file of a million brackets cannot exhaust memory or the
 * stack.
 */
function checkNesting(text: string): void {
  const marks = /[[\]{}"']|\/[/*]/g;
  let depth = 0;
  for (let match = marks.exec(text); match; match = marks.exec(text)) {
    const [mark] = match;
    if ("[{".includes(mark)) depth++;
    else if ("]}".includes(mark)) depth--;
    else marks.lastIndex = endOfTextOrComment(text, mark, marks.lastIndex);
    if (depth > LIMITS.nesting) {
      throw new InputError(
        [],
        `nests brackets deeper than the limit of ${LIMITS.nesting}`,
        "Check that it is the right file",
      );
    }
  }
}

function endOfTextOrComment(text: string, opener: string, from: number): number {
  const closer =
    opener === "//" ? /[\n\r\u2028\u2029]/g : opener === "/*" ? /\*\//g : new RegExp(`\\\\.|${opener}`, "gs");
  closer.lastIndex = from;
  for (let match = closer.exec(text); match; match = closer.exec(text)) {
    if (!match[0].startsWith("\\")) return closer.lastIndex;
  }
  return text.length;
}
