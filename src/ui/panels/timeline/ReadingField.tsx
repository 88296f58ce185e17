import type { ReactNode } from "react";
import { NumberField } from "../../foundation/controls/NumberField.tsx";
import { seek, useClockEnd, useCoarseTime } from "../../foundation/state/clock.ts";
import { useReading } from "./model-readings.ts";

/**
 * A field that shows the current time as a diffusion timestep or a noise level. If the problem has no such scale, it
 * renders `children`, the usual time field.
 */
export default function ReadingField({ children }: { readonly children: ReactNode }): ReactNode {
  const reading = useReading();
  const horizon = useClockEnd();
  const time = Math.min(useCoarseTime(), horizon);
  if (!reading) return children;
  const { name } = reading;
  return (
    <NumberField
      label={`Present ${name}`}
      prefix={name}
      notation={reading}
      value={time}
      min={0}
      max={horizon}
      step={horizon / 100}
      onChange={seek}
    />
  );
}
