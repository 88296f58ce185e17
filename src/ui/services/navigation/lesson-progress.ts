import { create } from "zustand";
import { readStored, writeStored } from "../../foundation/preferences.ts";
import { isEmbedded } from "../../foundation/state/shell.ts";

/** By lesson name: the step that was last open, and whether the challenge has been met. */
type Progress = Readonly<Record<string, { readonly step?: number; readonly done?: boolean } | undefined>>;

const KEY = "bridge-lab/progress";

function stored(): Progress {
  const lessons = readStored(KEY, (text): Progress => JSON.parse(text).lessons) ?? {};
  return Object.fromEntries(
    Object.entries(lessons).map(([name, entry]) => [
      name,
      { step: Number.isInteger(entry?.step) ? entry?.step : 0, done: entry?.done === true },
    ]),
  );
}

export const useProgress = create<Progress>(stored);

export function recordProgress(name: string, change: NonNullable<Progress[string]>): void {
  const withChange = (progress: Progress): Progress => ({ ...progress, [name]: { ...progress[name], ...change } });
  useProgress.setState(withChange);

  // Merge with a fresh read of the storage, because another browser tab may have recorded progress in the meantime.
  if (!isEmbedded) writeStored(KEY, JSON.stringify({ version: 1, lessons: withChange(stored()) }));
}
