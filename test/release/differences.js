/** Room for another order of floating-point operations, relative to 1 + the number's size. */
const ROUNDING = 1e-10;

/**
 * Where today's answer breaks a released one. Objects may gain fields. `notes` are prose, so they may be reworded or
 * gain lines, but none may go missing. Everything else must be as it was.
 */
export function differences(today, released, tolerance = ROUNDING, path = "answer") {
  const differs = [`${path} is ${JSON.stringify(today)?.slice(0, 80)}, not ${JSON.stringify(released).slice(0, 80)}`];
  if (typeof released === "number") {
    const close = typeof today === "number" && Math.abs(today - released) <= tolerance * (1 + Math.abs(released));
    return close ? [] : differs;
  }
  if (typeof released !== "object" || released === null) return today === released ? [] : differs;
  if (typeof today !== "object" || today === null || Array.isArray(today) !== Array.isArray(released)) return differs;
  if (path.endsWith(".notes")) return today.length >= released.length ? [] : differs;
  if (Array.isArray(released) && today.length !== released.length) return differs;
  return Object.keys(released).flatMap((key) => differences(today[key], released[key], tolerance, `${path}.${key}`));
}
