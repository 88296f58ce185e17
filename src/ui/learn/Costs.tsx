import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { setLearning } from "../../problem/edits/edit.ts";
import { learningSettingsOf } from "../../problem/learning.ts";
import type { Problem } from "../../problem/problem.ts";
import { IconButton } from "../controls/Button.tsx";
import { NumberField } from "../controls/NumberField.tsx";
import { edit, useDocument } from "../state/document.ts";
import { COSTS } from "./term-looks.ts";

/** The costs that the loss has, each with its weight. One stays while a 0 is being typed in it. */
export function Costs({ problem }: { readonly problem: Problem }): ReactNode {
  const [now, settled] = [problem, useDocument(({ history }) => history.present.problem)].map(learningSettingsOf);
  return COSTS.filter(({ key }) => settled[key] > 0).map(({ key, label, icon: Icon }) => (
    <div key={key} className="aim-card cost" role="group" aria-label={label}>
      <Icon aria-hidden />
      <span>{label}</span>
      <NumberField
        label={`Weight of ${label.toLowerCase()}`}
        prefix="×"
        value={now[key]}
        min={0}
        edit={(weight) => setLearning({ [key]: weight })}
      />
      <IconButton
        icon={Trash2}
        label={`Remove ${label.toLowerCase()}`}
        onClick={() => edit(setLearning({ [key]: 0 }))}
      />
    </div>
  ));
}
