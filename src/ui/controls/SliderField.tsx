import type { ComponentProps, ReactNode } from "react";
import { NumberField } from "./NumberField.tsx";
import { Slider, type SliderScale } from "./Slider.tsx";

type SliderFieldProps = ComponentProps<typeof NumberField> & { readonly name: ReactNode; readonly scale: SliderScale };

/** One number three ways: its name, a slider to feel it, and a field to type it. */
export function SliderField({ name, scale, ...field }: SliderFieldProps): ReactNode {
  return (
    <div className="dial">
      <span>{name}</span>
      <Slider {...field} scale={scale} />
      <NumberField {...field} />
    </div>
  );
}
