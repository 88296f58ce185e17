import { Merge, Split } from "lucide-react";
import type { ReactNode } from "react";
import { dimensionOf, horizonOf } from "../../../math/model.ts";
import {
  breakRange,
  canSplit,
  mergeIntervals,
  moveBreak,
  setHorizon,
  setIntervalCount,
  splitInterval,
} from "../../../problem/edits/intervals.ts";
import { mostIntervals } from "../../../problem/limits.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { CountField, NumberField, TimeField, TINY } from "../../foundation/controls/NumberField.tsx";
import { FoldingSection, Row } from "../../foundation/controls/Row.tsx";
import { edit, useProblem, useTimeScale } from "../../foundation/state/document.ts";
import { leadInterval, selectInterval, useView } from "../../foundation/state/view.ts";

export function TimingEditor(): ReactNode {
  const protocol = useProblem((problem) => problem.protocol);
  const { breaks } = protocol;
  const most = mostIntervals(useProblem(dimensionOf));
  const selected = useView((view) => view.intervals);
  const { format } = useTimeScale();
  const count = breaks.length - 1;
  const lead = leadInterval({ intervals: selected });
  // If only one interval is selected, it merges with the next interval. The last interval merges with the previous one.
  const first = Math.max(Math.min(...selected, count - 2), 0);
  const last = Math.min(Math.max(...selected, first + 1), count - 1);
  const merge = (): void => {
    edit(mergeIntervals(first, last));
    selectInterval(first);
  };

  const breakField = (index: number, prefix: string): ReactNode => {
    if (index === 0 || index === count)
      return (
        <span className="fixed-value">
          {prefix} {format(breaks[index])}
        </span>
      );
    const [min, max] = breakRange(breaks, index);
    return (
      <TimeField
        key={index}
        label={`Interval ${prefix}`}
        prefix={prefix}
        value={breaks[index]}
        min={min}
        max={max}
        edit={(time) => moveBreak(index, time)}
      />
    );
  };

  return (
    <FoldingSection term="timing" name="timing">
      <Row term="span">
        {breakField(lead, "from")}
        {breakField(lead + 1, "to")}
      </Row>
      <Row term="intervalCount">
        <CountField label="Number of intervals" value={count} max={most} edit={setIntervalCount} />
      </Row>
      <Row term="horizon">
        <NumberField label="Horizon T" value={horizonOf({ breaks })} min={TINY} edit={setHorizon} />
      </Row>
      <div className="actions">
        <Button icon={Split} disabled={!canSplit(protocol, lead)} onClick={() => edit(splitInterval(lead))}>
          Split {lead + 1}
        </Button>
        <Button icon={Merge} disabled={first === last} onClick={merge}>
          Merge{first < last && ` ${first + 1} ${last > first + 1 ? "to" : "and"} ${last + 1}`}
        </Button>
      </div>
    </FoldingSection>
  );
}
