import { useEffect, useMemo, useRef, useState, type DependencyList } from "react";
import { useOpening } from "../../foundation/state/document.ts";
import { poolOfOpenDocument } from "./analysis-pool.ts";
import { AnalysisQueue, type AnalysisRequest, type AnalysisResponse } from "./analysis-queue.ts";

export interface Analysis<Result> {
  /**
   * The latest result for the open document, never for another document. While `stale`, it answers an earlier request.
   */
  readonly result?: Result;
  readonly error?: string;
  readonly stale: boolean;
}

/**
 * Runs a computation on the open document in a worker, and runs it again whenever one of `inputs` changes. The
 * computation is cancelled when the user leaves the document, or when `question` returns null.
 */
export function useAnalysis<Result>(
  question: () => AnalysisRequest<Result> | null,
  inputs: DependencyList,
  throttleMilliseconds = 0,
): Analysis<Result> {
  // eslint-disable-next-line react-hooks/exhaustive-deps, react-hooks/use-memo -- The linter checks each caller's inputs.
  const request = useMemo(question, inputs);
  const opening = useOpening();
  const [latest, setLatest] = useState<AnalysisResponse<Result> & { opening: number }>();
  const queue = useRef<AnalysisQueue<Result>>(null);
  const wanted = request !== null;
  const response = wanted && latest?.opening === opening ? latest : undefined;
  if (latest && !response) setLatest(undefined);

  useEffect(() => {
    const own = new AnalysisQueue<Result>(
      poolOfOpenDocument(),
      (answer) => setLatest(answer && { ...answer, opening }),
      throttleMilliseconds,
    );
    queue.current = own;
    return () => own.ask(undefined);
  }, [opening, throttleMilliseconds]);
  useEffect(() => queue.current?.ask(request ?? undefined), [request, opening]);

  const stale = wanted && response?.request !== request;
  return useMemo(() => ({ result: response?.result, error: response?.error, stale }), [response, stale]);
}

/** The CSS class that fades a result while a newer result is being computed. */
export const staleClass = (stale: boolean): string => (stale ? "stale" : "");
