import { createElement, lazy, Suspense, useDeferredValue, type ComponentType, type ReactNode } from "react";
import { ErrorBoundary } from "../controls/ErrorBoundary.tsx";
import { useShell, type DialogName } from "../state/shell.ts";

const DIALOGS: Record<DialogName, ComponentType> = {
  problems: lazy(() => import("../problems/ProblemsDialog.tsx")),
  presets: lazy(() => import("../presets/Gallery.tsx")),
  commands: lazy(() => import("../commands/CommandDialog.tsx")),
  figure: lazy(() => import("../export/FigureDialog.tsx")),
  import: lazy(() => import("../import/ImportDialog.tsx")),
  data: lazy(() => import("../export/DataDialog.tsx")),
  python: lazy(() => import("../export/PythonDialog.tsx")),
  share: lazy(() => import("../share/ShareDialog.tsx")),
  "hand-in": lazy(() => import("../share/HandInDialog.tsx")),
  course: lazy(() => import("../lessons/CourseDialog.tsx")),
  notation: lazy(() => import("../lessons/NotationDialog.tsx")),
  marking: lazy(() => import("../marking/MarkingDialog.tsx")),
  help: lazy(() => import("../header/HelpDialog.tsx")),
  benchmark: lazy(() => import("../benchmark/BenchmarkDialog.tsx")),
  h1: lazy(() => import("../presets/H1Dialog.tsx")),
};

export function Dialogs(): ReactNode {
  const name = useShell((shell) => shell.dialog);
  // Deferred, a dialog opens as soon as its code has loaded. After a fallback, React would wait 300 ms.
  const loaded = useDeferredValue(name);
  return (
    <>
      <div aria-busy={name !== loaded} hidden />
      <Suspense>
        <ErrorBoundary key={loaded} name="The dialog">
          {name && loaded && createElement(DIALOGS[loaded])}
        </ErrorBoundary>
      </Suspense>
    </>
  );
}
