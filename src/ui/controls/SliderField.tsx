import type { ComponentProps, ReactNode } from "react";
import { NumberField } from "./NumberField.tsx";
import { Slider, type SliderScale } from "./Slider.tsx";

type SliderFieldProps = ComponentProps<typeof NumberField> & { readonly name: ReactNode; readonly scale: SliderScale };

/** A number with its name, a slider, and a field to type it in. */
export function SliderField({ name, scale, ...field }: SliderFieldProps): ReactNode {
  return (
    <div className="dial">
      <span>{name}</span>
      <Slider {...field} scale={scale} />
      <NumberField {...field} />
    </div>
  );
}
