import { useMemo, type ReactNode } from "react";
import { isSamplerName } from "../../../problem/diffusion.ts";
import { isScheduleName, scheduleNameOf, type ScheduleName } from "../../../problem/schedules.ts";
import { Select } from "../../foundation/controls/Choices.tsx";
import { Row, Section } from "../../foundation/controls/Row.tsx";
import { useProblem } from "../../foundation/state/document.ts";
import { useLesson } from "../../foundation/state/lesson.ts";
import { setTimeReading, useView } from "../../foundation/state/view.ts";
import { count } from "../../foundation/text/format.ts";
import { chooseFile } from "../../views/import/FilePicker.tsx";
import { IntegratorField, StepsField } from "../accuracy/FlowFields.tsx";
import { DIFFUSION } from "../../foundation/text/diffusion-glossary.ts";
import { GuidanceEditor } from "./GuidanceEditor.tsx";
import { chooseSchedule } from "./make-model.ts";
import { SamplerChart } from "./SamplerChart.tsx";

const SCHEDULE_LABELS: Record<ScheduleName, string> = {
  linear: "Linear (DDPM)",
  "scaled-linear": "Scaled linear (SD)",
  cosine: "Cosine",
  edm: "EDM",
  flow: "Flow matching",
};

/** The settings of a diffusion model, which are shown instead of the protocol's settings. */
export function ModelEditor(): ReactNode {
  const inLesson = useLesson() !== null;
  const isNoised = useProblem(({ source }) => source.kind === "noised");
  const hasSampler = useProblem(({ simulation }) => isSamplerName(simulation.integrator));
  const reading = useView((view) => view.timeReading);
  return (
    <>
      <Section term={DIFFUSION.model}>
        {!inLesson && <ScheduleField />}
        <IntegratorField />
        {!hasSampler && (
          <p className="note">
            This method integrates the bridge&apos;s equation directly. To match the Euler scheduler of the diffusers
            library, choose DDIM.
          </p>
        )}
        <StepsField />
        <Row term={DIFFUSION.reading}>
          <Select
            label="Timeline shows"
            options={{ time: "Time t", ...(isNoised && { timestep: "Timesteps" }), noiseLevel: "Noise level" }}
            value={reading}
            onChange={setTimeReading}
          />
        </Row>
      </Section>
      <GuidanceEditor />
      <div className="section">
        <SamplerChart height={170} />
      </div>
    </>
  );
}

function ScheduleField(): ReactNode {
  const protocol = useProblem((problem) => problem.protocol);
  const source = useProblem((problem) => problem.source);
  const name = useMemo(() => scheduleNameOf({ protocol, source }), [protocol, source]);
  return (
    <>
      <Row term={DIFFUSION.schedule}>
        <Select<string>
          label="Schedule"
          options={{ ...SCHEDULE_LABELS, ...(!name && { own: "Your own" }) }}
          value={name ?? "own"}
          onChange={(chosen) => isScheduleName(chosen) && chooseSchedule(chosen)}
        />
      </Row>
      <p className="note">
        {source.kind === "noised" && `${count(protocol.intervals.length)} timesteps. `}
        For your own schedule,{" "}
        <button className="link" onClick={chooseFile}>
          open a scheduler_config.json
        </button>
        .
      </p>
    </>
  );
}
