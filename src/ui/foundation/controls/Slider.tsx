import type { ComponentProps, ReactNode } from "react";
import { useTimeScale } from "../state/document.ts";
import { fieldText } from "../text/format.ts";
import type { Notation } from "../text/time-scale.ts";
import { NumberField, TimeField } from "./NumberField.tsx";
import { useEditSession, type Binding } from "./use-edit-session.ts";
import { useSliding } from "./use-sliding.ts";

/** How a value maps to the slider's travel, from 0 to 1. */
export interface SliderScale {
  toShare(value: number): number;
  fromShare(share: number): number;
}

export const linearScale = (min: number, max: number): SliderScale => ({
  toShare: (value) => (value - min) / (max - min),
  fromShare: (share) => min + share * (max - min),
});

export const logScale = (min: number, max: number): SliderScale => ({
  toShare: (value) => Math.log(value / min) / Math.log(max / min),
  fromShare: (share) => min * (max / min) ** share,
});

/** A scale that starts at 0, and is nearly linear below 1 and logarithmic above 1. */
export const logScaleFromZero = (max: number): SliderScale => ({
  toShare: (value) => Math.log1p(value) / Math.log1p(max),
  fromShare: (share) => Math.expm1(share * Math.log1p(max)),
});

type SliderProps = Binding<number> & {
  readonly label: string;
  readonly value: number;
  readonly scale: SliderScale;
  readonly notation?: Notation;
};

export function Slider(props: SliderProps): ReactNode {
  const { label, value, scale, notation } = props;
  const session = useEditSession(props, (share: number) => Number(scale.fromShare(share).toPrecision(3)), true);
  const sliding = useSliding(session);
  return (
    <input
      type="range"
      className="slider"
      aria-label={`${label} slider`}
      aria-valuetext={(notation?.format ?? fieldText)(value)}
      min={0}
      max={1}
      step={1 / 120}
      value={scale.toShare(value)}
      {...sliding}
    />
  );
}

type SliderFieldProps = ComponentProps<typeof NumberField> & {
  readonly name: ReactNode;
  readonly scale: SliderScale;
  readonly isTime?: boolean;
};

/** A number with its name, a slider, and a field to type it in. */
export function SliderField({ name, scale, isTime, ...field }: SliderFieldProps): ReactNode {
  const times = useTimeScale();
  return (
    <div className={isTime && times.name === "date" ? "dial dated" : "dial"}>
      <span>{name}</span>
      <Slider {...field} scale={scale} notation={isTime ? times : undefined} />
      {isTime ? <TimeField {...field} /> : <NumberField {...field} />}
    </div>
  );
}
