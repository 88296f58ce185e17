import { useEffect, useState, type ReactNode } from "react";
import { sum, type Rows } from "../../../math/linalg/vector.ts";
import { numberOf } from "../../../math/metrics/metric.ts";
import { setGuides } from "../../../problem/edits/intervals.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { Row } from "../../foundation/controls/Row.tsx";
import { editBoth } from "../../foundation/state/document.ts";
import { useBridgeProblem } from "../../foundation/state/run.ts";
import { fixed } from "../../foundation/text/format.ts";
import { LEARNING } from "../../foundation/text/learning-glossary.ts";
import { useMetrics } from "../../services/analysis/SharedAnalyses.tsx";
import { useAnalysis } from "../../services/analysis/use-analysis.ts";
import { revealGuides } from "./learning.ts";

export function MeanFieldButton({ disabled }: { readonly disabled: boolean }): ReactNode {
  const problem = useBridgeProblem("current");
  const [asked, setAsked] = useState<typeof problem>();
  // Any edit of the problem cancels the request, including the edit that this button makes.
  if (asked && asked !== problem) setAsked(undefined);
  const { result, error, stale } = useAnalysis(
    () =>
      asked === problem
        ? { label: "Finding the guides", problem, ask: (worker) => worker.meanFieldGuides(problem) }
        : null,
    [asked, problem],
  );
  const [guides, setShown] = useState<Rows>();
  if (result && !stale && result !== guides) setShown(result);
  const isSet = problem.protocol.intervals.every(({ nu }, k) => nu === guides?.[k]);
  useEffect(() => {
    if (!result || stale) return;
    editBoth(({ problem }) => ({ problem: setGuides(result)(problem), pinned: problem }));
    revealGuides();
  }, [result, stale]);
  return (
    <>
      <Row term={LEARNING.meanField}>
        <Button disabled={disabled} aria-busy={stale} onClick={() => setAsked(problem)}>
          {stale ? "Solving…" : "Set mean-field guides"}
        </Button>
      </Row>
      {isSet && <Saving />}
      {error && <p className="note">{error}</p>}
    </>
  );
}

function Saving(): ReactNode {
  const { current, pinned } = useMetrics();
  if (!current.result || !pinned.result || current.stale || pinned.stale) return null;
  const [now, before] = [current.result, pinned.result].map(({ readings }) =>
    sum(
      readings.map(({ metric, value }) =>
        value && (metric === "controlEffort" || metric === "potentialCost") ? numberOf(value) : 0,
      ),
    ),
  );
  return (
    <p className="note">
      Control effort plus potential cost is now {fixed(now, 2)}, against {fixed(before, 2)} for A.
    </p>
  );
}
