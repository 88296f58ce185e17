import type { ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { weightOf, type Guidance } from "../../../math/fields/guidance.ts";
import { range } from "../../../math/linalg/vector.ts";
import { FIXED_PARTICLES } from "../../../math/metrics/wording.ts";
import type { CloudSummary } from "../../../math/metrics/guidance.ts";
import { classesOf, horizonOf } from "../../../math/model.ts";
import { setGuidance } from "../../../problem/diffusion.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { Select } from "../../foundation/controls/Choices.tsx";
import { TimeField } from "../../foundation/controls/NumberField.tsx";
import { Row, Section } from "../../foundation/controls/Row.tsx";
import { linearScale, SliderField } from "../../foundation/controls/Slider.tsx";
import { Table } from "../../foundation/controls/Table.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { edit, useDocument, useProblem } from "../../foundation/state/document.ts";
import { useBridgeProblem, useSimulation } from "../../foundation/state/run.ts";
import { inspect } from "../../foundation/state/view.ts";
import { coordinateName, count, fixed, percent } from "../../foundation/text/format.ts";
import { staleClass, useAnalysis } from "../../services/analysis/use-analysis.ts";
import { DIFFUSION } from "./glossary.ts";

const WEIGHT_SCALE = linearScale(0, 10);
const THROTTLE_MILLISECONDS = 250;
/** The table gives the mean along at most this many coordinates. */
const MOST_MEANS = 3;

export function GuidanceEditor(): ReactNode {
  const classes = useProblem(useShallow(classesOf));
  const guidance = useProblem(({ simulation }) => simulation.guidance);
  // The options are numbered, because a class may have any name.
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

/** The samples at the end, beside the class and the tilted density. */
export function GuidanceTable(): ReactNode {
  const problem = useBridgeProblem("current");
  const simulation = useSimulation();
  const coordinates = useProblem((each) => each.coordinates);
  // The stage has the processor to itself during a gesture.
  const settled = useDocument(({ history }) => history.present.problem.simulation);
  const { result, error, stale } = useAnalysis(
    () => ({ label: "Measuring the guidance", problem, ask: (worker) => worker.guidanceSummary(settled) }),
    [problem, settled],
    THROTTLE_MILLISECONDS,
  );
  if (!result)
    return (
      <p className="note" aria-busy={stale}>
        {stale ? "Measuring…" : error}
      </p>
    );
  const { samples, ofClass, tilted } = result;
  const dimension = ofClass.mean.length;
  const row = (name: string, textOf: (summary: CloudSummary) => string): string[] => [
    name,
    ...[samples, ofClass, tilted].map((summary) => (summary ? textOf(summary) : "–")),
  ];
  return (
    <>
      <Table
        className={`readout ${staleClass(stale || settled.guidance !== simulation.guidance)}`}
        aria-label="The samples beside the class"
        aria-busy={stale}
        columns={["At the end", "Samples", "Class", <Term entry={DIFFUSION.tilted} />]}
        rows={[
          ...range(Math.min(dimension, MOST_MEANS)).map((j) =>
            row(`Mean ${coordinateName(j, dimension, coordinates)}`, ({ mean }) => fixed(mean[j], 2)),
          ),
          row("Spread", ({ spread }) => fixed(spread, 2)),
          row("Share in class", ({ classShare }) => percent(classShare, 1)),
        ]}
      />
      <p className="note">
        Measured on {count(FIXED_PARTICLES.count)} fixed particles.
        {!tilted &&
          (dimension > 2
            ? " The tilted density is computed only in one or two dimensions."
            : " The endings are too narrow for the grid of the tilted density.")}
      </p>
    </>
  );
}
