import { lazy, Suspense, type ComponentType, type ReactNode } from "react";
import { ErrorBoundary } from "../controls/ErrorBoundary.tsx";
import { useShell, type DialogName } from "../state/shell.ts";

const DIALOGS: Record<DialogName, ComponentType> = {
  import: lazy(() => import("../import/ImportDialog.tsx")),
  data: lazy(() => import("../export/DataDialog.tsx")),
  share: lazy(() => import("../share/ShareDialog.tsx")),
  "hand-in": lazy(() => import("../share/HandInDialog.tsx")),
  course: lazy(() => import("../lessons/CourseDialog.tsx")),
  help: lazy(() => import("../header/HelpDialog.tsx")),
  benchmark: lazy(() => import("../benchmark/BenchmarkDialog.tsx")),
  h1: lazy(() => import("../presets/H1Dialog.tsx")),
};

export function Dialogs(): ReactNode {
  const name = useShell((shell) => shell.dialog);
  if (!name) return null;
  const Open = DIALOGS[name];
  return (
    <ErrorBoundary key={name} name="The dialog">
      <Suspense fallback={<div aria-busy hidden />}>
        <Open />
      </Suspense>
    </ErrorBoundary>
  );
}
