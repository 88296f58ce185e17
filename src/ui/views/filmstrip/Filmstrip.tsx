import { useMemo, useRef, useState, type ReactNode } from "react";
import { Segmented } from "../../foundation/controls/Choices.tsx";
import { useSize } from "../../foundation/controls/layout.ts";
import { useComparing } from "../../foundation/state/document.ts";
import { useCaptionSuffix, type Slot } from "../../foundation/state/run.ts";
import { useSubject } from "../scene/use-frame-settings.ts";
import { NINE_TIMES, Strip, TEN_TIMES } from "./Strip.tsx";
import { onWaypoints } from "./waypoint-shares.ts";

const SIX_TIMES = [0.1, 0.3, 0.5, 0.7, 0.85, 1];

export default function Filmstrip(): ReactNode {
  const comparing = useComparing();
  const [choice, setChoice] = useState<Slot | "both">("both");
  const subjects = { pinned: useSubject("pinned"), current: useSubject("current") };
  const distinctions = { pinned: useCaptionSuffix("pinned"), current: useCaptionSuffix("current") };
  const slots: Slot[] = !comparing ? ["current"] : choice === "both" ? ["pinned", "current"] : [choice];
  const holder = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(holder);
  const narrow = width < 1.2 * height;
  const [usual, columns] = slots.length === 1 ? [NINE_TIMES, 3] : narrow ? [SIX_TIMES, 3] : [TEN_TIMES, 5];
  const { problem } = subjects.current;
  const shares = useMemo(() => onWaypoints(usual, problem), [usual, problem]);
  return (
    <div ref={holder} className="filmstrip-view">
      <div className="filmstrip" style={{ gridTemplateColumns: `repeat(${columns}, 1fr)` }}>
        {slots.map((slot, row) => (
          <Strip
            key={`${slot} of ${slots.length}`}
            subject={subjects[slot]}
            shares={shares}
            prefix={comparing ? `${slot === "pinned" ? "A" : "B"}${distinctions[slot]} · ` : ""}
            columns={columns}
            row={row}
            rows={slots.length}
          />
        ))}
      </div>
      {comparing && (
        <Segmented
          label="Protocols in the filmstrip"
          options={{ pinned: "A only", current: "B only", both: "Both" }}
          value={choice}
          onChange={setChoice}
        />
      )}
    </div>
  );
}
