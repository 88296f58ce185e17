import { Dices } from "lucide-react";
import type { ReactNode } from "react";
import { isDiffusionModel } from "../../../math/bridge/diffusion-model.ts";
import { componentsOn } from "../../../problem/edits/components.ts";
import { drawStarts, moveStart, setSourceKind } from "../../../problem/edits/source.ts";
import { maxStarts, nextSeed } from "../../../problem/limits.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { Segmented } from "../../foundation/controls/Choices.tsx";
import { CountField, VectorField } from "../../foundation/controls/NumberField.tsx";
import { Row, Section } from "../../foundation/controls/Row.tsx";
import { edit, useDocument } from "../../foundation/state/document.ts";
import { useLesson } from "../../foundation/state/lesson.ts";
import { count } from "../../foundation/text/format.ts";
import { COUPLING_NOTES } from "../../foundation/text/glossary.ts";
import { makeDiffusionModel } from "../diffusion/make-model.ts";
import { ComponentEditor } from "./ComponentEditor.tsx";

const KINDS = { point: "One point", mixture: "Mixture", samples: "Drawn points" };
const NOISED_NOTE =
  "The cloud starts as the target with noise added, as in a diffusion model. The dashed ring shows the mean and covariance of that start.";

export function SourceEditor(): ReactNode {
  const problem = useDocument((state) => state.problem);
  const { source } = problem;
  const inLesson = useLesson() !== null;
  const mayBeNoised = source.kind === "noised" || (problem.waypoints.length === 0 && !inLesson);
  const redraw = (): void => edit(drawStarts({ seed: nextSeed(source.drawnFrom?.seed ?? -1) }));
  return (
    <>
      <Section term="source">
        <Segmented
          label="Kind of start"
          options={mayBeNoised ? { ...KINDS, noised: "Noised" } : KINDS}
          value={source.kind}
          onChange={(kind) => edit(setSourceKind(kind))}
        />
        {source.kind === "point" ? (
          <Row term="position">
            <VectorField label="Start" value={source.position} edit={(move) => moveStart(move(source.position))} />
          </Row>
        ) : (
          <p className="note">{source.kind === "noised" ? NOISED_NOTE : COUPLING_NOTES[problem.coupling]}</p>
        )}
        {source.kind === "samples" &&
          (source.drawnFrom ? (
            <Row term="startCount">
              <CountField
                label="Number of starts"
                value={source.points.length}
                max={maxStarts(problem)}
                edit={(value) => drawStarts({ count: value })}
              />
              <Button icon={Dices} onClick={redraw}>
                New draw
              </Button>
            </Row>
          ) : (
            <p>{count(source.points.length)} given points.</p>
          ))}
        {source.kind === "noised" && !inLesson && !isDiffusionModel(problem) && (
          <Button onClick={makeDiffusionModel}>Replace the protocol by a noise schedule</Button>
        )}
      </Section>
      {componentsOn(problem, "source").length > 0 && <ComponentEditor side="source" />}
    </>
  );
}
