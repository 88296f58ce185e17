import type { ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { weightOf, type Guidance } from "../../../math/fields/guidance.ts";
import { classesOf, horizonOf } from "../../../math/model.ts";
import { setGuidance } from "../../../problem/diffusion.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { Select } from "../../foundation/controls/Choices.tsx";
import { TimeField } from "../../foundation/controls/NumberField.tsx";
import { Row, Section } from "../../foundation/controls/Row.tsx";
import { linearScale, SliderField } from "../../foundation/controls/Slider.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { edit, useProblem } from "../../foundation/state/document.ts";
import { inspect } from "../../foundation/state/view.ts";
import { GuidanceTable } from "../accuracy/GuidanceTable.tsx";
import { DIFFUSION } from "../../foundation/text/diffusion-glossary.ts";

const WEIGHT_SCALE = linearScale(0, 10);

export function GuidanceEditor(): ReactNode {
  const classes = useProblem(useShallow(classesOf));
  const guidance = useProblem(({ simulation }) => simulation.guidance);
  // The options are keyed by index, because a class name could clash with any key that is reserved for "No class".
  const names = [...new Set([...classes, ...(guidance ? [guidance.class] : [])])];
  return (
    <Section term={DIFFUSION.guidance}>
      {names.length === 0 ? (
        <p className="note">
          Guidance needs classes.{" "}
          <button className="link" onClick={() => inspect("target")}>
            Give an ending a class
          </button>
          , or open a table and give one column the role Class.
        </p>
      ) : (
        <Row term={DIFFUSION.class}>
          <Select<string>
            label="Guided class"
            options={{ "#-1": "No class", ...Object.fromEntries(names.map((name, n) => [`#${n}`, name])) }}
            value={`#${guidance ? names.indexOf(guidance.class) : -1}`}
            onChange={(option) =>
              edit(setGuidance(option === "#-1" ? undefined : { class: names[Number(option.slice(1))] }))
            }
          />
        </Row>
      )}
      {guidance && <GuidanceFields guidance={guidance} />}
      {guidance && <GuidanceTable />}
    </Section>
  );
}

function GuidanceFields({ guidance }: { readonly guidance: Guidance }): ReactNode {
  const horizon = useProblem(({ protocol }) => horizonOf(protocol));
  const { from = 0, to = horizon } = guidance;
  const gap = horizon / 1000;
  return (
    <>
      <SliderField
        name={<Term entry={DIFFUSION.weight} />}
        label="Guidance weight"
        value={weightOf(guidance)}
        min={0}
        max={LIMITS.guidance}
        step={0.5}
        scale={WEIGHT_SCALE}
        edit={(weight) => setGuidance({ weight })}
      />
      <Row term={DIFFUSION.window}>
        <TimeField
          label="Guidance from"
          prefix="from t"
          value={from}
          min={0}
          max={to - gap}
          edit={(time) => setGuidance({ from: time })}
        />
        <TimeField
          label="Guidance to"
          prefix="to t"
          value={to}
          min={from + gap}
          max={horizon}
          edit={(time) => setGuidance({ to: time })}
        />
      </Row>
    </>
  );
}
