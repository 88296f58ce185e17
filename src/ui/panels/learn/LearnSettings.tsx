import type { ReactNode } from "react";
import type { LearningSettings } from "../../../math/learning/settings.ts";
import { setLearning } from "../../../problem/edits/edit.ts";
import { BOUNDS } from "../../../problem/learning-advice.ts";
import { learningSettingsOf } from "../../../problem/learning.ts";
import { LIMITS } from "../../../problem/limits.ts";
import type { Problem } from "../../../problem/problem.ts";
import { Checkbox, Select } from "../../foundation/controls/Choices.tsx";
import { NumberField, TINY } from "../../foundation/controls/NumberField.tsx";
import { Row, Section } from "../../foundation/controls/Row.tsx";
import { edit, useDocument } from "../../foundation/state/document.ts";
import { LEARNING } from "../../foundation/text/learning-glossary.ts";

type NumberSetting = {
  [Key in keyof LearningSettings]: LearningSettings[Key] extends number ? Key : never;
}[keyof LearningSettings];

const OPTIMIZERS = { lbfgs: "L-BFGS, to convergence", adam: "Adam", descent: "Plain descent" };

function parameterChoices(problem: Problem): Partial<Record<LearningSettings["parameters"], string>> {
  return {
    ...(problem.objective.corridor && { paper: "Offsets, stiffness across" }),
    guides: "Guides alone",
    blocks: `Guides, β per ${problem.blocks.length ? "block" : "coordinate"}`,
    free: "Free guides and full β",
  };
}

export function LearnSettings({ disabled }: { readonly disabled: boolean }): ReactNode {
  const problem = useDocument((state) => state.problem);
  const settings = learningSettingsOf(problem);
  const { optimizer, parameters, learnSigma, learnKappa } = settings;
  const set = (change: Partial<LearningSettings>): void => edit(setLearning(change));
  const number = (key: NumberSetting, label: string, min = 0, max?: number): ReactNode => (
    <div key={key} className="setting">
      <span>{label}</span>
      <NumberField
        label={label}
        value={settings[key]}
        min={min}
        max={max}
        whole={key === "iterations"}
        edit={(value) => setLearning({ [key]: value })}
      />
    </div>
  );
  return (
    <fieldset disabled={disabled} aria-label="Learning settings">
      <div className="section">
        <Row term={LEARNING.optimizer}>
          <Select
            label="Optimiser"
            options={OPTIMIZERS}
            value={optimizer}
            onChange={(value) => set({ optimizer: value })}
          />
        </Row>
        {optimizer !== "lbfgs" && [
          number("iterations", "Number of steps", 1, LIMITS.iterations),
          number("rate", "Step size", TINY),
        ]}
        <Row term={LEARNING.parameters}>
          <Select
            label="What is free"
            options={parameterChoices(problem)}
            value={parameters}
            onChange={(value) => set({ parameters: value })}
          />
          <Checkbox label="Drift σ too" checked={learnSigma} onChange={(value) => set({ learnSigma: value })} />
          <Checkbox label="Noise κ too" checked={learnKappa} onChange={(value) => set({ learnKappa: value })} />
        </Row>
      </div>
      <Section term={LEARNING.lossWeights}>
        {problem.objective.corridor && number("corridorWeight", "Corridor loss")}
        {number("guideWeight", "Uneven or distant guide points")}
        {(parameters !== "guides" || learnSigma || learnKappa) &&
          number("stiffnessWeight", "Uneven or changed stiffness")}
      </Section>
      <Section term={LEARNING.bounds}>
        {number("offsetLimit", "Largest offset with no penalty")}
        {parameters === "paper"
          ? [number("alongStiffness", "Fixed stiffness along"), number("minStiffness", BOUNDS.minStiffness.label)]
          : number("guideReach", BOUNDS.guideReach.label, TINY)}
        {parameters !== "guides" && number("maxStiffness", BOUNDS.maxStiffness.label, TINY)}
        {learnSigma && number("maxDrift", BOUNDS.maxDrift.label, TINY)}
        {learnKappa && [
          number("minNoise", BOUNDS.minNoise.label, TINY),
          number("maxNoise", BOUNDS.maxNoise.label, TINY),
        ]}
      </Section>
    </fieldset>
  );
}
