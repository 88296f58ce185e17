import type { Remote } from "comlink";
import type { BridgeProblem } from "../../math/model.ts";
import { messageOf } from "../../problem/input-error.ts";
import { isCancellation, WorkerHandle, WorkerStopped } from "../../workers/worker-handle.ts";
import { reportRestart } from "../state/notices.ts";
import type { Analyst } from "./analysis-worker.ts";

export interface Question<Result> {
  readonly problem: BridgeProblem;
  readonly ask: (analyst: Remote<Analyst>) => Promise<Result>;
}

export interface Answer<Result> {
  readonly question: Question<Result>;
  readonly result?: Result;
  readonly error?: string;
}

/** Work on an outdated problem is cut off once it has run this long; shorter work is cheaper to let finish. */
const STALE_MILLISECONDS = 700;

/** Puts the newest question to a worker of its own, and skips those that were overtaken while it was busy. */
export class AnalysisQueue<Result> {
  private readonly onAnswer: (answer: Answer<Result>) => void;
  private readonly restMilliseconds: number;
  private worker?: WorkerHandle<Analyst>;
  private loaded?: BridgeProblem;
  private next?: Question<Result>;
  private busy = false;
  private cutOff?: ReturnType<typeof setTimeout>;

  /** It rests between answers, which leaves the processor to the stage during a drag. */
  constructor(onAnswer: (answer: Answer<Result>) => void, restMilliseconds: number) {
    this.onAnswer = onAnswer;
    this.restMilliseconds = restMilliseconds;
  }

  ask(question: Question<Result>): void {
    this.next = question;
    if (!this.busy) void this.drain();
    else if (question.problem !== this.loaded)
      this.cutOff ??= setTimeout(() => this.worker?.terminate(), STALE_MILLISECONDS);
  }

  dispose(): void {
    this.next = undefined;
    this.worker?.terminate();
  }

  private async drain(): Promise<void> {
    this.busy = true;
    for (let question = this.next; question; question = this.next) {
      this.next = undefined;
      await this.answer(question, true);
      clearTimeout(this.cutOff);
      if (this.next) await new Promise((resolve) => setTimeout(resolve, this.restMilliseconds));
      clearTimeout(this.cutOff);
      this.cutOff = undefined;
    }
    this.busy = false;
  }

  private async answer(question: Question<Result>, mayRetry: boolean): Promise<void> {
    try {
      const worker = await this.workerFor(question.problem);
      this.onAnswer({ question, result: await worker.call(question.ask) });
    } catch (error) {
      this.loaded = undefined;
      if (error instanceof WorkerStopped && mayRetry) {
        reportRestart(error);
        await this.answer(question, false);
      } else if (!isCancellation(error)) this.onAnswer({ question, error: messageOf(error) });
    }
  }

  private async workerFor(problem: BridgeProblem): Promise<WorkerHandle<Analyst>> {
    if (!this.worker || this.worker.stopped) {
      this.worker = new WorkerHandle(new Worker(new URL("./analysis.worker.ts", import.meta.url), { type: "module" }));
      this.loaded = undefined;
    }
    const { worker } = this;
    if (this.loaded !== problem) {
      this.loaded = problem;
      await worker.call((analyst) => analyst.load(problem));
    }
    return worker;
  }
}
