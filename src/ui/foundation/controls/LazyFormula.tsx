import { lazy, Suspense, type ReactNode } from "react";
import { ErrorBoundary } from "./ErrorBoundary.tsx";

const Formula = lazy(() => import("./Formula.tsx"));

/** The typesetter is as large as the rest of the lab, so it loads when a formula is first asked for. */
export function LazyFormula({ tex, inline }: { readonly tex: string; readonly inline?: boolean }): ReactNode {
  return (
    <ErrorBoundary name="The typesetter">
      <Suspense fallback={<span className={inline ? "inline-formula" : "formula"} aria-busy />}>
        <Formula tex={tex} inline={inline} />
      </Suspense>
    </ErrorBoundary>
  );
}
