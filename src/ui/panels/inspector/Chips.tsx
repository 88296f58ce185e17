import { useEffect, useRef, type ReactNode } from "react";
import { range } from "../../../math/linalg/vector.ts";
import { extendsSelection } from "../../foundation/controls/use-drag.ts";

interface ChipsProps {
  readonly label: string;
  readonly count: number;
  readonly selected: readonly number[];
  readonly nameOf: (index: number) => string;
  /** The text on a chip. The default is the chip's number, counting from 1. */
  readonly markOf?: (index: number) => string;
  readonly colours?: readonly string[];
  /** `extend` tells whether Shift, Ctrl or ⌘ was held. */
  readonly onSelect: (index: number, extend: boolean) => void;
}

/** One small button for each interval, component or obstacle. */
export function Chips({ label, count, selected, nameOf, markOf, colours, onSelect }: ChipsProps): ReactNode {
  const list = useRef<HTMLDivElement>(null);
  const lead = selected.at(-1) ?? 0;
  // Scroll the selected chip into view, because it may have been selected from the stage or the timeline.
  useEffect(() => {
    const [outer, inner] = [list.current, list.current?.children[lead]].map((each) => each?.getBoundingClientRect());
    if (list.current && outer && inner && (inner.top < outer.top || inner.bottom > outer.bottom))
      list.current.scrollTop += inner.top - outer.top;
  }, [lead]);
  return (
    <div ref={list} className={markOf ? "chips lettered" : "chips"} role="group" aria-label={label}>
      {range(count).map((index) => (
        <button
          key={index}
          aria-label={nameOf(index)}
          aria-pressed={selected.includes(index)}
          style={{ borderBottomColor: colours?.[index] }}
          onClick={(event) => onSelect(index, extendsSelection(event))}
        >
          {markOf?.(index) ?? index + 1}
        </button>
      ))}
    </div>
  );
}
