/** Room for another order of floating-point operations, relative to 1 + the number's size. */
const ROUNDING = 1e-10;

/**
 * The released notes that were changed on purpose. Each entry is `[released text, today's text]`, with `null` as today's
 * text if the note was removed. Add an entry here when you change a note, and leave the fixtures as they are.
 */
const CHANGED_NOTES = new Map([
  [
    "version is 99, and this Bridge Lab reads files up to version 2. Update Bridge Lab to open it.",
    "version is 99, and this Bridge Lab reads files up to version 3. Update Bridge Lab to open it.",
  ],
  // The fields `class`, `guidance`, `risk` and `plane` now have a note of their own, which names the version that uses them.
  ...[
    [
      "protocol.intervals[0].label, protocol.author, source.components[0].id, source.site, target.components[0].class, target.components[1].colour, target.note, objective.corridor.knots[0].tag and 10 more.",
      "protocol.intervals[0].label, protocol.author, source.components[0].id, source.site, target.components[1].colour, target.note, objective.corridor.knots[0].tag, objective.corridor.drawnBy and 6 more.",
    ],
    [
      "source.site, target.components[0].class, waypoints[0].components[0].class, waypoints[0].note, objective.obstacles[0].risk, objective.aims[0].why, objective.plane, learning.mine and 2 more.",
      "source.site, waypoints[0].components[0].class, waypoints[0].note, objective.aims[0].why, learning.mine, waypoints (version 1).",
    ],
  ].flatMap((lists) =>
    ["", "note: "].map((prefix) =>
      lists.map((list) => `${prefix}Unknown fields, kept but not used (check their spelling): ${list}`),
    ),
  ),
]);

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
