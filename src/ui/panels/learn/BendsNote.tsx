import { useMemo, type ReactNode } from "react";
import { intervalsForBends } from "../../../problem/bends.ts";
import { setIntervalCount } from "../../../problem/edits/intervals.ts";
import { Allowed } from "../../foundation/controls/Allowed.tsx";
import { Button } from "../../foundation/controls/Button.tsx";
import { edit, useDocument } from "../../foundation/state/document.ts";
import "./learn.css";

/**
 * Offers more intervals if the corridor has too many bends for the protocol. The note appears only after a drag has
 * ended, so that it does not shift the control that is being dragged.
 */
export function BendsNote(): ReactNode {
  const corridor = useDocument(({ history }) => history.present.problem.objective.corridor);
  const breaks = useDocument(({ history }) => history.present.problem.protocol.breaks);
  const count = useMemo(() => corridor && intervalsForBends(corridor, { breaks }), [corridor, breaks]);
  if (!count) return null;
  return (
    <div className="advice" role="note">
      <p>
        This corridor has more bends than {breaks.length > 2 ? `${breaks.length - 1} intervals` : "one interval"} can
        follow.
      </p>
      <Allowed control="timing">
        <Button onClick={() => edit(setIntervalCount(count))}>Use {count} intervals</Button>
      </Allowed>
    </div>
  );
}
