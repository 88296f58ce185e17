import { readFileSync } from "node:fs";

/** Room for another order of floating-point operations, relative to 1 + the number's size. */
const ROUNDING = 1e-10;

/**
 * The released notes that were changed on purpose. Each entry is `[released text, today's text]`, with `null` as today's
 * text if the note was removed. Add an entry to that file when you change a note, and leave the fixtures as they are.
 */
const CHANGED_NOTES = new Map(JSON.parse(readFileSync("test/release/changed-notes.json", "utf8")));

/** The notes that today's answer should have and lacks. */
export function lostNotes(today, released, changed = CHANGED_NOTES) {
  const expected = released.map((note) => (changed.has(note) ? changed.get(note) : note));
  return expected.filter((note) => note !== null && !today.includes(note));
}

/**
 * Where today's answer breaks a released one. Objects may gain fields, and `notes` may gain lines or change as
 * `CHANGED_NOTES` says. Everything else must be as it was.
 */
export function differences(today, released, tolerance = ROUNDING, path = "answer") {
  const differs = [`${path} is ${JSON.stringify(today)?.slice(0, 80)}, not ${JSON.stringify(released).slice(0, 80)}`];
  if (typeof released === "number") {
    const close = typeof today === "number" && Math.abs(today - released) <= tolerance * (1 + Math.abs(released));
    return close ? [] : differs;
  }
  if (typeof released !== "object" || released === null) return today === released ? [] : differs;
  if (typeof today !== "object" || today === null || Array.isArray(today) !== Array.isArray(released)) return differs;
  if (path.endsWith(".notes")) return lostNotes(today, released).map((note) => `${path} lacks "${note}"`);
  if (Array.isArray(released) && today.length !== released.length) return differs;
  return Object.keys(released).flatMap((key) => differences(today[key], released[key], tolerance, `${path}.${key}`));
}
