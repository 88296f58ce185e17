import type { ReactNode } from "react";
import type { Edit } from "../../../problem/edits/edit.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Step } from "../../../teaching/lesson.ts";
import { rangeOf, settingOf, sliderValue, slideTo, type Slider } from "../../../teaching/sliders.ts";
import { Segmented } from "../../foundation/controls/Choices.tsx";
import { linearScale, logScale, logScaleFromZero, SliderField } from "../../foundation/controls/Slider.tsx";
import { edit, useOpening, useProblem } from "../../foundation/state/document.ts";

export function StepSliders({ step: { sliders = [], setup } }: { readonly step: Step }): ReactNode {
  const opening = useOpening();
  if (sliders.length === 0) return null;
  return (
    <div key={opening} className="step-sliders">
      {sliders.map((slider, n) => (
        <StepSlider key={n} slider={slider} original={setup.problem} />
      ))}
    </div>
  );
}

function StepSlider({ slider, original }: { readonly slider: Slider; readonly original: Problem }): ReactNode {
  const { label } = slider;
  const { choices, byRatio, whole } = settingOf(slider);
  const [min, max] = rangeOf(slider);
  const value = useProblem((problem) => sliderValue(slider, problem));
  const set = (wanted: number): Edit => slideTo(slider, wanted, original);
  if (choices) {
    return (
      <div className="dial">
        <span>{label}</span>
        <Segmented
          label={label}
          options={Object.fromEntries(choices.entries())}
          value={String(value)}
          onChange={(n) => edit(set(Number(n)))}
        />
      </div>
    );
  }
  const scale = !byRatio ? linearScale(min, max) : min > 0 ? logScale(min, max) : logScaleFromZero(max);
  return <SliderField name={label} {...{ label, value, min, max, whole, scale }} edit={set} />;
}
