import { create } from "zustand";
import { messageOf } from "../../../problem/input-error.ts";
import { isCancellation } from "../../../workers/worker-handle.ts";

export interface Notice {
  /** A newer notice replaces an older one on the same topic. */
  readonly topic: string;
  readonly kind: "info" | "error";
  readonly title: string;
  readonly lines?: readonly string[];
  readonly action?: { readonly label: string; readonly run: () => void };
}

export const useNotices = create<{ notices: readonly Notice[] }>(() => ({ notices: [] }));

export function dismiss(topic: string): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.topic !== topic) }));
}

export function notify(notice: Notice): void {
  dismiss(notice.topic);
  useNotices.setState(({ notices }) => ({ notices: [...notices, notice] }));
}

/** Runs something that the user asked for, and tells them if it fails. Resolves to whether it succeeded. */
export async function reportingFailure(topic: string, title: string, task: () => Promise<void>): Promise<boolean> {
  dismiss(topic);
  try {
    await task();
    return true;
  } catch (error) {
    if (!isCancellation(error)) notify({ topic, kind: "error", title, lines: [messageOf(error)] });
    return false;
  }
}

export function reportRestart(stopped: Error): void {
  notify({
    topic: "worker",
    kind: "info",
    title: stopped.message,
    lines: ["The lab restarted the computation. Your work is intact."],
  });
}
