import type { ComponentProps, ReactNode } from "react";
import { NumberField } from "./NumberField.tsx";
import { Slider, type Travel } from "./Slider.tsx";

type DialProps = ComponentProps<typeof NumberField> & { readonly name: ReactNode; readonly travel: Travel };

/** One number three ways: its name, a slider to feel it, and a field to type it. */
export function Dial({ name, travel, ...field }: DialProps): ReactNode {
  return (
    <div className="dial">
      <span>{name}</span>
      <Slider {...field} travel={travel} />
      <NumberField {...field} />
    </div>
  );
}
