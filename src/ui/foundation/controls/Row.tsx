import { ChevronDown, ChevronUp } from "lucide-react";
import type { ReactNode } from "react";
import { useLesson } from "../state/lesson.ts";
import { keepOpen, usePanels, type PanelName } from "../state/panels.ts";
import { entryOf, type Entry, type TermName } from "../text/glossary.ts";
import { IconButton } from "./Button.tsx";
import { Term } from "./Term.tsx";

/** A name on the left, and its controls on the right. */
export function Row({ term, children }: { readonly term: TermName | Entry; readonly children: ReactNode }): ReactNode {
  return (
    <div className="row">
      <Term entry={entryOf(term)} />
      <div className="row-controls">{children}</div>
    </div>
  );
}

interface SectionProps {
  readonly term: TermName | Entry;
  /** Content to show at the right of the heading. */
  readonly aside?: ReactNode;
  readonly children: ReactNode;
}

export function Section({ term, aside, children }: SectionProps): ReactNode {
  return (
    <section className="section">
      <div className="section-head">
        <h2>
          <Term entry={entryOf(term)} />
        </h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

interface FoldingSectionProps {
  readonly term: TermName | Entry;
  readonly name: PanelName;
  readonly children: ReactNode;
}

/**
 * A collapsible section for settings that are rarely needed. It remembers whether the user left it open. During a
 * lesson it is always open, so that the student sees every control that the lesson allows.
 */
export function FoldingSection({ term, name, children }: FoldingSectionProps): ReactNode {
  const open = usePanels((panels) => panels[name] === true);
  if (useLesson()) return <Section term={term}>{children}</Section>;
  const toggle = (
    <IconButton
      className="fold"
      icon={open ? ChevronUp : ChevronDown}
      label={entryOf(term).label}
      aria-expanded={open}
      onClick={() => keepOpen(name, !open)}
    />
  );
  return (
    <Section term={term} aside={toggle}>
      {open && children}
    </Section>
  );
}
