import { lazy, Suspense, type ReactNode } from "react";
import { ErrorBoundary } from "./ErrorBoundary.tsx";

const Formula = lazy(() => import("./Formula.tsx"));

/** KaTeX is as large as the rest of the lab, so it is loaded only when the first formula is shown. */
export function LazyFormula({ tex, inline }: { readonly tex: string; readonly inline?: boolean }): ReactNode {
  return (
    <ErrorBoundary name="The typesetter">
      <Suspense fallback={<span className={inline ? "inline-formula" : "formula"} aria-busy />}>
        <Formula tex={tex} inline={inline} />
      </Suspense>
    </ErrorBoundary>
  );
}
