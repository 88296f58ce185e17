import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { plus } from "../../../math/linalg/vector.ts";
import { horizonOf } from "../../../math/model.ts";
import type { Aim } from "../../../math/objective.ts";
import { AIM_WEIGHTS } from "../../../problem/edits/aims.ts";
import { setLearning } from "../../../problem/edits/edit.ts";
import { canCommitAt, learningSettingsOf } from "../../../problem/learning.ts";
import { LIMITS } from "../../../problem/limits.ts";
import type { Problem } from "../../../problem/problem.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { Menu, MenuItem } from "../../foundation/controls/Menu.tsx";
import { edit } from "../../foundation/state/document.ts";
import { useView } from "../../foundation/state/view.ts";
import { AIM_WORDING } from "../../foundation/text/learning-glossary.ts";
import type { Metrics } from "../../services/analysis/analysis-worker.ts";
import { useMetrics } from "../../services/analysis/SharedAnalyses.tsx";
import { pointAt } from "../../views/charts/series.ts";
import { roughRouteOf } from "../../views/stage/place-waypoint.ts";
import { placeAim } from "../../views/stage/tools.ts";
import { AIM_ICONS, COSTS } from "./term-looks.ts";
import { varianceSeries } from "./VarianceChart.tsx";

const DETAILS: Record<Aim["kind"], string> = {
  pass: "A point that the cloud must pass at a set time",
  variance: "How wide the cloud is at a set time",
  branching: "When the cloud spreads out",
  commitment: "When the particles have half decided on their endings",
};

/**
 * A new point to pass is offset from the route by this fraction of the stage's height, to keep it off the guide points.
 */
const ASIDE = 0.15;

/**
 * A default aim of each kind. Each asks for roughly what the problem already does, at a time that no existing aim is
 * near, so that the marks on the timeline do not overlap.
 */
function newAims(problem: Problem, metrics?: Metrics): Record<Aim["kind"], Aim> {
  const horizon = horizonOf(problem.protocol);
  const isTaken = (time: number): boolean =>
    problem.objective.aims.some((aim) => Math.abs(aim.time - time) < horizon / 20);
  const timeNear = (share: number): number => {
    const times = [0, -0.1, 0.1, -0.2, 0.2, -0.3].map((shift) => Number(((share + shift) * horizon).toPrecision(3)));
    return times.find((time) => !isTaken(time)) ?? times[0];
  };
  const rounded = (value: number): number => Number(value.toPrecision(3));
  const { axes, camera } = useView.getState();
  const block = metrics?.readings.find(({ block, whyAbsent }) => block !== undefined && !whyAbsent)?.block;
  const passing = timeNear(0.5);
  const measured = timeNear(0.4);
  const position = plus(roughRouteOf(problem)(passing), axes[1], ASIDE * camera.span[1]).map(rounded);
  const variance = metrics ? pointAt(varianceSeries(metrics, problem, block), measured).y : 1;
  return {
    pass: { kind: "pass", time: passing, weight: AIM_WEIGHTS.pass, position },
    variance: { kind: "variance", time: measured, weight: AIM_WEIGHTS.variance, value: rounded(variance), block },
    branching: { kind: "branching", time: timeNear(0.6), weight: AIM_WEIGHTS.branching, block },
    commitment: { kind: "commitment", time: timeNear(0.7), weight: AIM_WEIGHTS.commitment },
  };
}

export function AddTermMenu({ problem }: { readonly problem: Problem }): ReactNode {
  return (
    <Menu trigger={<Button icon={Plus}>Add an aim</Button>}>
      <Items problem={problem} />
    </Menu>
  );
}

function Items({ problem }: { readonly problem: Problem }): ReactNode {
  const settings = learningSettingsOf(problem);
  const count = problem.objective.aims.length;
  return (
    <>
      {Object.values(newAims(problem, useMetrics().current.result)).map((aim) => {
        const isPossible = aim.kind !== "commitment" || canCommitAt(problem, aim.time);
        return (
          <MenuItem
            key={aim.kind}
            label={AIM_WORDING[aim.kind].label}
            detail={isPossible ? DETAILS[aim.kind] : "This aim needs more than one ending"}
            icon={AIM_ICONS[aim.kind]}
            disabled={!isPossible || count >= LIMITS.aims}
            onSelect={() => placeAim(aim)}
          />
        );
      })}
      {COSTS.map(({ key, ...look }) => (
        <MenuItem key={key} {...look} disabled={settings[key] > 0} onSelect={() => edit(setLearning({ [key]: 1 }))} />
      ))}
    </>
  );
}
