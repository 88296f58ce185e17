/** Keep learning: after each edit, learning goes on from the present protocol, as part of that edit's undo step. */

import type { UndoHistory } from "../../formats/document.ts";
import type { Protocol } from "../../math/model.ts";
import { whyNotLearnable } from "../../problem/learning.ts";
import type { Problem } from "../../problem/problem.ts";
import { isCancellation } from "../../workers/worker-handle.ts";
import { amendProtocol, commit, currentProblem, edit, useDocument, type DocumentState } from "../state/document.ts";
import { setKeepLearning, useView } from "../state/view.ts";
import { rememberAnchor, withAnchor } from "./anchors.ts";
import type { Start } from "./learner.worker.ts";
import { revealGuides } from "./learning.ts";
import { isSameTask, recordOutcome, recordProgress, reportFailure, setPhase, startLearner } from "./progress.ts";

/** A stage that moves between two drags is a nuisance, so it does only for a guide that is beyond its whole span. */
const IN_SIGHT = 1.1;

const isUndoOrRedo = (now: UndoHistory, old: UndoHistory): boolean =>
  now.present === old.past.at(-1) || now.present === old.future[0];

class Follower {
  private readonly worker = startLearner();
  private readonly unsubscribe = [
    useDocument.subscribe((state, old) => this.notice(state, old)),
    useView.subscribe(({ keepLearning }) => keepLearning || this.close()),
  ];
  /** The problem as this last saw or left it. */
  private known = currentProblem();
  /** The protocol from before the edit that is being followed. */
  private before = this.known.protocol;
  /** Where to begin again, once the worker is free. */
  private next?: Start;
  /** Counts the halts. What was asked for before one is not shown. */
  private halts = 0;
  private isBusy = false;
  /** Learning that no edit caused is an undo step of its own. */
  private needsStep = true;
  private isShowing = false;

  constructor() {
    this.follow(this.known);
  }

  private notice(state: DocumentState, old: DocumentState): void {
    if (this.isShowing) return;
    const { problem, gesture, history, amended, opening } = state;
    if (opening !== old.opening || isUndoOrRedo(history, old.history)) return this.halt(problem);
    if (isSameTask(problem, this.known)) {
      if (old.amended && !gesture && !this.isBusy) revealGuides(IN_SIGHT);
      return;
    }
    const isCancelled = !gesture && history === old.history;
    if (isCancelled) return this.halt(problem);
    // Learning would pull a guide out of the user's hand, so it waits for such a gesture to end.
    if (gesture && problem.protocol !== (amended ?? history.present.problem.protocol)) return this.halt(this.known);
    this.before = (gesture ? history.present.problem : problem).protocol;
    this.needsStep = false;
    this.follow(problem);
  }

  private halt(known: Problem): void {
    [this.known, this.next] = [known, undefined];
    this.halts++;
    setPhase("idle");
  }

  private follow(problem: Problem): void {
    if (whyNotLearnable(problem)) return this.halt(problem);
    // A run that began from another protocol must not be shown in the meantime.
    if (problem.protocol !== this.known.protocol) this.halts++;
    [this.known, this.next] = [problem, { problem: withAnchor(problem), from: problem.protocol, before: this.before }];
    setPhase("following");
    if (!this.isBusy) void this.drain();
  }

  private async drain(): Promise<void> {
    this.isBusy = true;
    try {
      while (this.next) await this.run(this.next);
    } catch (error) {
      if (isCancellation(error)) return;
      reportFailure(error);
      setKeepLearning(false);
    }
    this.isBusy = false;
  }

  /** Until it is done, halted or overtaken. An overtaken run still shows its last result, or a drag would see none. */
  private async run(start: Start): Promise<void> {
    const { halts } = this;
    this.next = undefined;
    for (let anew = true; !this.next; anew = false) {
      const progress = await this.worker.call((job) => job.advance(Infinity, anew ? start : undefined));
      if (halts !== this.halts) return;
      rememberAnchor(progress.best, start.problem);
      this.show(progress.best);
      recordProgress(progress, anew);
      if (!progress.done || this.next) continue;
      recordOutcome();
      // The stage must not move under a handle that is still held.
      if (!useDocument.getState().gesture) revealGuides(IN_SIGHT);
      return;
    }
  }

  private show(protocol: Protocol): void {
    const { history } = useDocument.getState();
    this.isShowing = true;
    if (this.needsStep) edit((problem) => ({ ...problem, protocol }));
    else amendProtocol(protocol);
    this.isShowing = false;
    this.needsStep &&= history === useDocument.getState().history;
    this.known = currentProblem();
    this.next &&= { ...this.next, from: protocol };
  }

  private close(): void {
    for (const unsubscribe of this.unsubscribe) unsubscribe();
    this.worker.terminate();
    setPhase("idle");
  }
}

/** It lasts until `setKeepLearning(false)`, which opening another document calls too. */
export function startKeepLearning(): void {
  if (useView.getState().keepLearning) return;
  commit();
  setKeepLearning(true);
  new Follower();
}
