import { Pause, Play } from "lucide-react";
import type { ReactNode } from "react";
import { stopAt, togglePlay, useClock, useClockEnd } from "../../ui/foundation/state/clock.ts";
import { useTimeScale } from "../../ui/foundation/state/document.ts";

const SLIDER_STEPS = 200;

/** `onUse` is called when the reader has moved, started or stopped the clock. */
export function ClockBar({ onUse }: { readonly onUse: () => void }): ReactNode {
  const { time, direction } = useClock();
  const end = useClockEnd();
  const scale = useTimeScale();
  const text = scale.textOf(scale.rounded(time));
  return (
    <div className="clock-bar">
      <button
        type="button"
        aria-label={direction === 0 ? "Play" : "Pause"}
        onClick={() => {
          togglePlay();
          onUse();
        }}
      >
        {direction === 0 ? <Play /> : <Pause />}
      </button>
      <input
        type="range"
        aria-label="Time"
        aria-valuetext={text}
        max={SLIDER_STEPS}
        value={Math.round((SLIDER_STEPS * time) / end)}
        onChange={({ target }) => {
          stopAt((end * target.valueAsNumber) / SLIDER_STEPS);
          onUse();
        }}
      />
      <span>{text}</span>
    </div>
  );
}
