import { useEffect, useMemo, useState, type ReactNode } from "react";
import type { Rows } from "../../math/linalg/vector.ts";
import { setGuides } from "../../problem/edits/intervals.ts";
import type { AnalysisRequest } from "../analysis/analysis-queue.ts";
import { useAnalysis } from "../analysis/use-analysis.ts";
import { Button } from "../controls/Button.tsx";
import { Row } from "../controls/Row.tsx";
import { edit } from "../state/document.ts";
import { useBridgeProblem } from "../state/run.ts";
import { LEARNING } from "../text/learning-glossary.ts";
import { revealGuides } from "./learning.ts";

export function MeanFieldButton({ disabled }: { readonly disabled: boolean }): ReactNode {
  const problem = useBridgeProblem("current");
  const [asked, setAsked] = useState<typeof problem>();
  // Any edit, this button's own included, withdraws the question.
  if (asked && asked !== problem) setAsked(undefined);
  const request = useMemo(
    (): AnalysisRequest<Rows> | null =>
      asked === problem ? { problem, ask: (worker) => worker.meanFieldGuides(problem) } : null,
    [asked, problem],
  );
  const { result, error, stale } = useAnalysis(request);
  useEffect(() => {
    if (!result || stale) return;
    edit(setGuides(result));
    revealGuides();
  }, [result, stale]);
  return (
    <>
      <Row term={LEARNING.meanField}>
        <Button disabled={disabled} aria-busy={stale} onClick={() => setAsked(problem)}>
          {stale ? "Solving…" : "Set mean-field guides"}
        </Button>
      </Row>
      {error && <p className="note">{error}</p>}
    </>
  );
}
