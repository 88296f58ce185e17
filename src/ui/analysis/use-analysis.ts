import { useEffect, useRef, useState } from "react";
import { AnalysisQueue, type AnalysisRequest, type AnalysisResponse } from "./analysis-queue.ts";

export interface Analysis<Result> {
  /** The latest, which belongs to an earlier question while `stale`. */
  readonly result?: Result;
  readonly error?: string;
  readonly stale: boolean;
}

/** Answers a question off the main thread. Memoise it: a new object is a new question. */
export function useAnalysis<Result>(
  request: AnalysisRequest<Result> | null,
  throttleMilliseconds = 0,
): Analysis<Result> {
  const [response, setResponse] = useState<AnalysisResponse<Result>>();
  const queue = useRef<AnalysisQueue<Result>>(null);
  const wanted = request !== null;
  if (!wanted && response) setResponse(undefined);

  useEffect(() => {
    const own = new AnalysisQueue<Result>(setResponse, throttleMilliseconds);
    queue.current = own;
    return () => own.dispose();
  }, [throttleMilliseconds]);
  useEffect(() => {
    if (request) queue.current?.ask(request);
  }, [request]);

  return { result: response?.result, error: response?.error, stale: wanted && response?.request !== request };
}
