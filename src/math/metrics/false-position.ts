/**
 * Finds a root between two times by the Illinois variant of false position. If one end of the bracket is kept twice in
 * a row, its function value is halved, so that both ends converge. A smooth function takes about six steps.
 */

const MAX_STEPS = 100;

/**
 * `f` must have opposite signs at `from` and `to`. The search stops when `isClose`, which is called with the latest
 * time and the width of the bracket, returns true.
 */
export function rootBetween(
  f: (time: number) => number,
  from: number,
  to: number,
  isClose: (time: number, width: number) => boolean,
): number {
  const at = (time: number): { time: number; value: number } => ({ time, value: f(time) });
  let other = at(from);
  let latest = at(to);
  for (let n = 0; n < MAX_STEPS && !isClose(latest.time, Math.abs(latest.time - other.time)); n++) {
    const next = at(latest.time + (latest.value * (other.time - latest.time)) / (latest.value - other.value));
    other = next.value * latest.value < 0 ? latest : { ...other, value: other.value / 2 };
    latest = next;
  }
  return latest.time;
}
