import { useMemo, useState, type ReactNode } from "react";
import type { Part, Reading } from "../../../formats/import/assemble.ts";
import { meantFor } from "../../../formats/import/choices.ts";
import { dimensionOfContents } from "../../../formats/import/contents.ts";
import { dimensionOf, isOneIndependentLeg } from "../../../math/model.ts";
import { freeTimeNear } from "../../../problem/edits/waypoints.ts";
import { isSame, type Problem } from "../../../problem/problem.ts";
import { Checkbox } from "../../foundation/controls/Choices.tsx";
import { NumberField, TimeField } from "../../foundation/controls/NumberField.tsx";
import { defaultAxes } from "../../foundation/geometry/projection.ts";
import { currentHorizon, currentProblem, edit } from "../../foundation/state/document.ts";
import { fitStage, forgetAngles, resetTool, setAxes } from "../../foundation/state/view.ts";
import { COUPLING_NOTES } from "../../foundation/text/glossary.ts";
import type { FileJob } from "../../services/files/use-file-job.ts";
import { openProblem } from "../../services/navigation/open.ts";
import { ComponentCount, Outcome } from "./Outcome.tsx";
import { namedAfter, ownTimeIfKnown, STANDARDISE, type UseProps } from "./uses.ts";

/**
 * Imports the file as the target, the start or a waypoint. If the file holds a whole problem, it opens that problem.
 */
export function PartUse({
  name,
  contents,
  notes,
  part,
  unlikeUnits,
}: UseProps & { readonly part: Part; readonly unlikeUnits?: string }): ReactNode {
  const [present] = useState(currentProblem);
  const [wantsRest, setWantsRest] = useState<boolean>();
  const [wantsFit, setWantsFit] = useState(!isOneIndependentLeg(present));
  const [wantsStandard, setWantsStandard] = useState(false);
  const [components, setComponents] = useState<number>();
  const [typedTime, setTime] = useState<number>();
  const isPoints = contents?.kind === "points";
  const suits =
    contents !== undefined && contents.kind !== "problem" && dimensionOfContents(contents) === dimensionOf(present);
  // If the file's column names differ from the open problem's coordinate names, the file probably describes something
  // else. By default it then opens as a new problem.
  const isOtherSpace =
    isPoints && contents.coordinates !== undefined && !isSame(contents.coordinates, meantFor(present).coordinates);
  const keep = suits && (wantsRest ?? ((!isOtherSpace && !unlikeUnits) || part === "waypoint"));
  const ownTime = useMemo(
    () => (keep && part === "waypoint" ? ownTimeIfKnown(present, contents, name) : undefined),
    [keep, part, present, contents, name],
  );
  const time = typedTime ?? ownTime ?? (keep ? freeTimeNear(present, currentHorizon() / 2) : 0.5);
  const Field = keep ? TimeField : NumberField;
  const standardise = isPoints && !keep && wantsStandard;
  const fit = isPoints && part === "source" && wantsFit;

  const job = useMemo((): FileJob<Reading> | null => {
    if (!contents) return null;
    const placement = {
      into: keep ? present : undefined,
      as: part,
      time: part === "waypoint" ? time : undefined,
      fit,
      components,
      standardise,
    };
    return (files, onProgress) => files.assemble(contents, contents.kind === "problem" ? {} : placement, onProgress);
  }, [contents, keep, present, part, time, fit, components, standardise]);

  const accept = ({ problem }: Reading): void =>
    keep ? replace(problem, isOtherSpace) : openProblem(namedAfter(name, problem));
  return (
    <>
      {suits && <Checkbox label="Keep the rest of the present problem" checked={keep} onChange={setWantsRest} />}
      {part === "waypoint" && (
        <div className="import-row">
          At the time
          <Field label="Time of the waypoint" prefix="t" value={time} min={0} onChange={setTime} />
        </div>
      )}
      {unlikeUnits && !keep && !standardise && (
        <p className="caution">{unlikeUnits} Tick Standardise, unless the columns are in the same units.</p>
      )}
      {isPoints && !keep && <Checkbox label={STANDARDISE} checked={wantsStandard} onChange={setWantsStandard} />}
      {isPoints && part === "source" && <Checkbox label="Fit a mixture" checked={wantsFit} onChange={setWantsFit} />}
      {isPoints && (part !== "source" || fit) && <ComponentCount value={components} onChange={setComponents} />}
      <Outcome job={job} notes={notes} action="Import" onAccept={accept}>
        {({ problem }) => part === "source" && <p className="note">{COUPLING_NOTES[problem.coupling]}</p>}
      </Outcome>
    </>
  );
}

/** Replaces the open problem, as one undo step. */
function replace(problem: Problem, refit: boolean): void {
  edit(() => problem);
  forgetAngles();
  resetTool();
  setAxes(defaultAxes(problem));
  if (refit) fitStage();
}
