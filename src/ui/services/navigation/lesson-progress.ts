import { create } from "zustand";
import { isEmbedded } from "../../foundation/state/shell.ts";

/** By lesson name: the step that was last open, and whether the challenge has been met. */
type Progress = Readonly<Record<string, { readonly step?: number; readonly done?: boolean } | undefined>>;

const KEY = "bridge-lab/progress";

function stored(): Progress {
  try {
    const lessons: Progress = JSON.parse(localStorage.getItem(KEY) ?? "{}").lessons ?? {};
    return Object.fromEntries(
      Object.entries(lessons).map(([name, entry]) => [
        name,
        { step: Number.isInteger(entry?.step) ? entry?.step : 0, done: entry?.done === true },
      ]),
    );
  } catch {
    return {};
  }
}

export const useProgress = create<Progress>(stored);

export function recordProgress(name: string, news: NonNullable<Progress[string]>): void {
  const withNews = (progress: Progress): Progress => ({ ...progress, [name]: { ...progress[name], ...news } });
  useProgress.setState(withNews);
  if (isEmbedded) return;
  try {
    // Read again, because another tab may have finished a lesson since.
    localStorage.setItem(KEY, JSON.stringify({ version: 1, lessons: withNews(stored()) }));
  } catch {
    // Progress then lasts for this visit, and saving the work reports the cause.
  }
}
