import { useEffect, useRef, useState } from "react";
import { AnalysisQueue, type Answer, type Question } from "./analysis-queue.ts";

export interface Analysis<Result> {
  /** The latest, which belongs to an earlier question while `stale`. */
  readonly result?: Result;
  readonly error?: string;
  readonly stale: boolean;
}

/** Answers a question off the main thread. Memoise it: a new object is a new question. */
export function useAnalysis<Result>(question: Question<Result> | null, restMilliseconds = 0): Analysis<Result> {
  const [answer, setAnswer] = useState<Answer<Result>>();
  const queue = useRef<AnalysisQueue<Result>>(null);
  const wanted = question !== null;
  if (!wanted && answer) setAnswer(undefined);

  useEffect(() => {
    const own = new AnalysisQueue<Result>(setAnswer, restMilliseconds);
    queue.current = own;
    return () => own.dispose();
  }, [restMilliseconds]);
  useEffect(() => {
    if (question) queue.current?.ask(question);
  }, [question]);

  return { result: answer?.result, error: answer?.error, stale: wanted && answer?.question !== question };
}
