import { useEffect, useState } from "react";
import { create } from "zustand";
import type { Snapshot } from "../../../formats/document.ts";
import { clamp } from "../../../math/linalg/vector.ts";
import { horizonOf } from "../../../math/model.ts";
import { useDocument } from "./document.ts";

/**
 * The playback state. `time` changes every frame, so selecting it in a component would render that component every
 * frame. Use `followTime` or `useCoarseTime` instead.
 */
interface Clock {
  readonly time: number;
  /** 1 forwards, −1 backwards, 0 paused. */
  readonly direction: number;
  /**
   * The playback direction, remembered while paused: the last direction played, or the one that a lesson or link sets.
   */
  readonly heading: number;
  /** Whether the user is holding the timeline's thumb. */
  readonly scrubbing: boolean;
}

const SECONDS_PER_RUN = 6;
const SECONDS_AT_END = 1.2;
const COARSE_MILLISECONDS = 100;

export const useClock = create<Clock>(() => ({ time: 0, direction: 0, heading: 1, scrubbing: false }));

export const prefersReducedMotion = (): boolean => matchMedia("(prefers-reduced-motion: reduce)").matches;
/** In a comparison the clock runs until both clouds have landed. */
const endOf = ({ problem, pinned }: Snapshot): number =>
  Math.max(horizonOf(problem.protocol), pinned ? horizonOf(pinned.protocol) : 0);
export const clockEnd = (): number => endOf(useDocument.getState());
export const useClockEnd = (): number => useDocument(endOf);

export const seek = (time: number): void => useClock.setState({ time: clamp(time, 0, clockEnd()) });
export const setHeading = (heading: number): void => useClock.setState({ heading });
export const pause = (): void => useClock.setState({ direction: 0 });
export const setScrubbing = (scrubbing: boolean): void => useClock.setState({ scrubbing });
export const togglePlay = (): void => (useClock.getState().direction === 0 ? play() : pause());

export function stopAt(time: number): void {
  pause();
  seek(time);
}

export function play(direction = 1): void {
  const { time } = useClock.getState();
  const [start, end] = direction > 0 ? [0, clockEnd()] : [clockEnd(), 0];
  useClock.setState({ direction, heading: direction, time: time === end ? start : time });
}

/**
 * Starts the animation loop, and returns a function that stops it. Playback follows real time, whatever the frame rate.
 * No frames are requested while playback is paused or the page is hidden.
 */
export function startClock(): () => void {
  let frame = 0;
  let last = 0;
  let rested = 0;

  const tick = (): void => {
    const now = performance.now();
    const seconds = (now - last) / 1000;
    const { time, direction } = useClock.getState();
    const horizon = clockEnd();
    last = now;
    frame = requestAnimationFrame(tick);
    rested = time === (direction > 0 ? horizon : 0) ? rested + seconds : 0;
    if (rested > SECONDS_AT_END) seek(horizon - time);
    else if (rested === 0) seek(time + (direction * seconds * horizon) / SECONDS_PER_RUN);
  };

  const update = (): void => {
    const { direction, scrubbing } = useClock.getState();
    const running = direction !== 0 && !scrubbing && !document.hidden;
    if (running === (frame !== 0)) return;
    cancelAnimationFrame(frame);
    last = performance.now();
    frame = running ? requestAnimationFrame(tick) : 0;
  };
  const unsubscribe = useClock.subscribe(update);
  document.addEventListener("visibilitychange", update);
  update();
  return () => {
    unsubscribe();
    document.removeEventListener("visibilitychange", update);
    cancelAnimationFrame(frame);
  };
}

/**
 * Calls `show` with the current time and after every change, without a React render. Returns a function to unsubscribe.
 */
export function followTime(show: (time: number) => void): () => void {
  show(useClock.getState().time);
  return useClock.subscribe(({ time }, previous) => time !== previous.time && show(time));
}

/**
 * The playback time, for numbers that people read. It updates ten times a second during playback, and is exact while
 * playback is paused.
 */
export function useCoarseTime(): number {
  const [time, setTime] = useState(() => useClock.getState().time);
  useEffect(() => {
    let last = 0;
    return useClock.subscribe((clock) => {
      if (clock.direction !== 0 && !clock.scrubbing && performance.now() - last < COARSE_MILLISECONDS) return;
      last = performance.now();
      setTime(clock.time);
    });
  }, []);
  return time;
}
