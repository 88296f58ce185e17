import type { ReactNode } from "react";
import type { LearningSettings } from "../../math/learning/settings.ts";
import { setLearning } from "../../problem/edits/edit.ts";
import { learningSettingsOf } from "../../problem/learning.ts";
import { LIMITS } from "../../problem/limits.ts";
import { Checkbox, Select } from "../controls/Choices.tsx";
import { NumberField, TINY } from "../controls/NumberField.tsx";
import { Row, Section } from "../controls/Row.tsx";
import { edit, useDocument } from "../state/document.ts";

type NumberSetting = {
  [Key in keyof LearningSettings]: LearningSettings[Key] extends number ? Key : never;
}[keyof LearningSettings];

const OPTIMIZERS = { lbfgs: "L-BFGS, to convergence", adam: "Adam", descent: "Plain descent" };
const FREE = { free: "Free guides and full β" };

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
        <Row term="optimizer">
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
        <Row term="parameters">
          <Select
            label="What is learned"
            options={problem.objective?.corridor ? { paper: "Offsets, stiffness across", ...FREE } : FREE}
            value={parameters}
            onChange={(value) => set({ parameters: value })}
          />
          <Checkbox label="Drift σ too" checked={learnSigma} onChange={(value) => set({ learnSigma: value })} />
          <Checkbox label="Noise κ too" checked={learnKappa} onChange={(value) => set({ learnKappa: value })} />
        </Row>
      </div>
      <Section term="lossWeights">
        {number("corridorWeight", "Corridor loss")}
        {number("guideWeight", "Rough or distant guides")}
        {number("stiffnessWeight", "Rough or changed stiffness")}
      </Section>
      <Section term="bounds">
        {number("offsetLimit", "Offset that is still free of cost")}
        {parameters === "paper"
          ? [number("alongStiffness", "Fixed stiffness along"), number("minStiffness", "Least stiffness across")]
          : number("guideReach", "Farthest move of a guide", TINY)}
        {number("maxStiffness", "Greatest stiffness", TINY)}
        {learnSigma && number("maxDrift", "Greatest entry of σ", TINY)}
        {learnKappa && [number("minNoise", "Least noise", TINY), number("maxNoise", "Greatest noise", TINY)]}
      </Section>
    </fieldset>
  );
}
