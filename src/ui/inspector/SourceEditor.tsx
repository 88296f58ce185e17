import type { ReactNode } from "react";
import { moveStart } from "../../problem/edits/source.ts";
import { Row, Section } from "../controls/Row.tsx";
import { VectorField } from "../controls/VectorField.tsx";
import { useProblem } from "../state/work.ts";
import { ComponentEditor } from "./ComponentEditor.tsx";

export function SourceEditor(): ReactNode {
  const source = useProblem((problem) => problem.source);
  if (source.kind === "mixture") return <ComponentEditor side="source" />;
  return (
    <Section term="source">
      {source.kind === "point" ? (
        <Row term="position">
          <VectorField label="Start" value={source.position} edit={(move) => moveStart(move(source.position))} />
        </Row>
      ) : (
        <p className="note">{source.points.length} samples.</p>
      )}
    </Section>
  );
}
