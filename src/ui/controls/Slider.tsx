import type { ReactNode } from "react";
import { fieldText } from "../text/format.ts";
import { useTyping, type Binding } from "./typing.ts";
import { useSliding } from "./use-sliding.ts";

/** How a value maps to the slider's travel, from 0 to 1. */
export interface Travel {
  toShare(value: number): number;
  fromShare(share: number): number;
}

export const linearTravel = (min: number, max: number): Travel => ({
  toShare: (value) => (value - min) / (max - min),
  fromShare: (share) => min + share * (max - min),
});

export const logTravel = (min: number, max: number): Travel => ({
  toShare: (value) => Math.log(value / min) / Math.log(max / min),
  fromShare: (share) => min * (max / min) ** share,
});

/** Logarithmic above 1, yet it reaches 0. */
export const travelFromZero = (max: number): Travel => ({
  toShare: (value) => Math.log1p(value) / Math.log1p(max),
  fromShare: (share) => Math.expm1(share * Math.log1p(max)),
});

type SliderProps = Binding<number> & { readonly label: string; readonly value: number; readonly travel: Travel };

export function Slider(props: SliderProps): ReactNode {
  const { label, value, travel } = props;
  const typing = useTyping(props, (share: number) => Number(travel.fromShare(share).toPrecision(3)), true);
  const sliding = useSliding(typing);
  return (
    <input
      type="range"
      className="slider"
      aria-label={`${label} slider`}
      aria-valuetext={fieldText(value)}
      min={0}
      max={1}
      step={1 / 120}
      value={travel.toShare(value)}
      {...sliding}
    />
  );
}
