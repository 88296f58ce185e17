import type { ReactNode } from "react";
import type { TermName } from "../text/glossary.ts";
import { Term } from "./Term.tsx";

/** A name on the left, and its controls on the right. */
export function Row({ term, children }: { readonly term: TermName; readonly children: ReactNode }): ReactNode {
  return (
    <div className="row">
      <Term name={term} />
      <div className="row-controls">{children}</div>
    </div>
  );
}

interface SectionProps {
  readonly term: TermName;
  /** Stands at the right of the heading. */
  readonly aside?: ReactNode;
  readonly children: ReactNode;
}

export function Section({ term, aside, children }: SectionProps): ReactNode {
  return (
    <section className="section">
      <div className="section-head">
        <h2>
          <Term name={term} />
        </h2>
        {aside}
      </div>
      {children}
    </section>
  );
}
