import { Fragment, useState, type ReactNode } from "react";
import type { OpenLesson } from "../../../formats/document.ts";
import { COURSE_PARTS } from "../../../teaching/course/index.ts";
import { isTask, type Step } from "../../../teaching/lesson.ts";
import { bringIntoView } from "../../foundation/controls/layout.ts";
import { LazyFormula } from "../../foundation/controls/LazyFormula.tsx";
import { isEmbedded, openDialog } from "../../foundation/state/shell.ts";
import Sidebar from "../../panels/sidebar/Sidebar.tsx";
import { selectFreePart } from "../../services/navigation/open.ts";
import { Prose } from "./Prose.tsx";

type Extra = "hint" | "formula" | "layers";

/** A row of buttons for a step's optional content: its hints, its formula and the layers. One is shown at a time. */
export function StepExtras({ open }: { readonly open: OpenLesson }): ReactNode {
  const step = open.lesson.steps[open.step];
  const hints = [...(step.hints ?? []), ...(step.hint ? [step.hint] : [])];
  const [shown, setShown] = useState<Extra>();
  const toggle = (extra: Extra, label: string): ReactNode => (
    <button
      className="link"
      aria-expanded={shown === extra}
      onClick={() => setShown(shown === extra ? undefined : extra)}
    >
      {label}
    </button>
  );
  const hasMore = Boolean(step.sliders?.length && step.controls?.length);
  const canMark = isTask(step) && !open.name && open.student === undefined && !isEmbedded;
  return (
    <>
      <div className="extras">
        {hints.length > 0 && toggle("hint", "Hint")}
        {step.formula && toggle("formula", "Formula")}
        {open.name && open.name in COURSE_PARTS[1].lessons && (
          <button className="link" onClick={() => openDialog("notation")}>
            Notation
          </button>
        )}
        {toggle("layers", "Tools and layers")}
        {hasMore && (
          <button className="link more-settings" onClick={() => selectFreePart(step)}>
            More settings
          </button>
        )}
        {canMark && (
          <button className="link" onClick={() => openDialog("marking")}>
            Mark hand-ins…
          </button>
        )}
      </div>
      {shown && (
        <div key={shown} ref={bringIntoView} className="extra">
          {shown === "hint" && <Hints hints={hints} plain={open.lesson.version === 1} />}
          {shown === "formula" && <FormulaWithSymbols step={step} />}
          {shown === "layers" && <Sidebar />}
        </div>
      )}
    </>
  );
}

function Hints({ hints, plain }: { readonly hints: readonly string[]; readonly plain: boolean }): ReactNode {
  const [count, setCount] = useState(1);
  return (
    <>
      {hints.slice(0, count).map((hint, n) => (
        <div key={n} ref={n > 0 ? bringIntoView : null} className="prose">
          <Prose text={hint} plain={plain} />
        </div>
      ))}
      {count < hints.length && (
        <button className="link" onClick={() => setCount(count + 1)}>
          Another hint
        </button>
      )}
    </>
  );
}

function FormulaWithSymbols({ step: { formula = "", symbols = {} } }: { readonly step: Step }): ReactNode {
  return (
    <>
      <LazyFormula tex={formula} />
      {Object.keys(symbols).length > 0 && (
        <dl className="symbols">
          {Object.entries(symbols).map(([tex, meaning]) => (
            <Fragment key={tex}>
              <dt>
                <LazyFormula tex={tex} inline />
              </dt>
              <dd>
                <Prose text={meaning} />
              </dd>
            </Fragment>
          ))}
        </dl>
      )}
    </>
  );
}
