import { useEffect, useState } from "react";
import { create } from "zustand";
import type { Snapshot } from "../../../formats/document.ts";
import { clamp } from "../../../math/linalg/vector.ts";
import { horizonOf } from "../../../math/model.ts";
import { useDocument } from "./document.ts";

/** `time` changes every frame: subscribe to it, or use `useCoarseTime`, and never select it in a component. */
interface Clock {
  readonly time: number;
  /** 1 forwards, −1 backwards, 0 paused. */
  readonly direction: number;
  /** The direction in which it last ran, or in which a lesson or a link would have it run. */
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

/** Playback follows the wall clock, whatever the frame rate. While paused or hidden it asks for no frames. Returns the way to stop. */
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

/** Calls `show` with the time now and whenever it changes, outside React. Returns the way to stop. */
export function followTime(show: (time: number) => void): () => void {
  show(useClock.getState().time);
  return useClock.subscribe(({ time }, previous) => time !== previous.time && show(time));
}

/** The time, a few times a second while it runs and exactly once it stops: for numbers that people read. */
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
