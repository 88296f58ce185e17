import { createElement, lazy, Suspense, useDeferredValue, type ComponentType, type ReactNode } from "react";
import { ErrorBoundary } from "../../foundation/controls/ErrorBoundary.tsx";
import { useShell, type DialogName } from "../../foundation/state/shell.ts";

const DIALOGS: Record<DialogName, ComponentType> = {
  problems: lazy(() => import("../problems/ProblemsDialog.tsx")),
  presets: lazy(() => import("../presets/Gallery.tsx")),
  commands: lazy(() => import("../commands/CommandDialog.tsx")),
  figure: lazy(() => import("../../views/export/FigureDialog.tsx")),
  import: lazy(() => import("../../views/import/ImportDialog.tsx")),
  data: lazy(() => import("../../views/export/DataDialog.tsx")),
  python: lazy(() => import("../../views/export/PythonDialog.tsx")),
  share: lazy(() => import("../../classroom/share/ShareDialog.tsx")),
  "hand-in": lazy(() => import("../../classroom/share/HandInDialog.tsx")),
  course: lazy(() => import("../../classroom/lessons/CourseDialog.tsx")),
  notation: lazy(() => import("../../classroom/lessons/NotationDialog.tsx")),
  marking: lazy(() => import("../../classroom/marking/MarkingDialog.tsx")),
  help: lazy(() => import("../header/HelpDialog.tsx")),
  benchmark: lazy(() => import("../benchmark/BenchmarkDialog.tsx")),
  h1: lazy(() => import("../presets/H1Dialog.tsx")),
};

export function Dialogs(): ReactNode {
  const name = useShell((shell) => shell.dialog);
  // With a deferred value, a dialog opens as soon as its code has loaded. If a Suspense fallback were shown instead,
  // React would wait 300 ms before replacing it.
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
