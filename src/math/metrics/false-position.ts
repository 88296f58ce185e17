/**
 * Finds a root between two times by the Illinois form of false position: an end that stays twice has its value halved,
 * so that both ends close in. A smooth function takes about six steps.
 */

const MAX_STEPS = 100;

/** `f` must have opposite signs at the two times. `isClose` hears the latest time and the width of the bracket. */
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
