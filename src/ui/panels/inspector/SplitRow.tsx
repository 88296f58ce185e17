import { Split } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { Side } from "../../../problem/edits/components.ts";
import { PIECE_COUNTS, splitComponent } from "../../../problem/edits/split.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { Select } from "../../foundation/controls/Choices.tsx";
import { Row } from "../../foundation/controls/Row.tsx";
import { edit } from "../../foundation/state/document.ts";
import { componentMark } from "../../foundation/text/component-names.ts";

const COUNTS = Object.fromEntries(PIECE_COUNTS.map((count) => [count, String(count)]));

/** `room` is how many more components the mixture may have. */
export function SplitRow({ side, index, room }: { side: Side; index: number; room: number }): ReactNode {
  const [count, setCount] = useState(4);
  return (
    <Row term="split">
      <Select
        label="Number of pieces"
        options={COUNTS}
        value={String(count)}
        onChange={(value) => setCount(Number(value))}
      />
      <Button icon={Split} disabled={count - 1 > room} onClick={() => edit(splitComponent(side, index, count))}>
        Split {componentMark(side, index)}
      </Button>
    </Row>
  );
}
