import { useMemo, useState, type ReactNode } from "react";
import { byTime, timeTextIn } from "../../../formats/import/point-sets.ts";
import type { HeldOutScore, TimeCourse } from "../../../formats/import/time-course.ts";
import { counted } from "../../../problem/input-error.ts";
import { Checkbox, Select } from "../../foundation/controls/Choices.tsx";
import { Table } from "../../foundation/controls/Table.tsx";
import { showSnapshots } from "../../foundation/state/snapshots.ts";
import { fieldText } from "../../foundation/text/format.ts";
import type { FileJob } from "../../services/files/use-file-job.ts";
import { openPreset } from "../../services/navigation/open.ts";
import { ComponentCount, Outcome } from "./Outcome.tsx";
import { namedAfter, STANDARDISE, type UseProps } from "./uses.ts";

export function TimeCourseUse({ name, contents, notes }: UseProps): ReactNode {
  const points = contents?.kind === "points" ? contents : undefined;
  const [components, setComponents] = useState<number>();
  const [standardise, setStandardise] = useState(false);
  const [held, setHeld] = useState("none");
  const [unused, setUnused] = useState<readonly number[]>([]);
  const slices = useMemo(
    () => byTime(points?.slices ?? []).map(({ t = 0, rows }) => ({ t, size: rows.length })),
    [points],
  );
  const leaveOut = useMemo(() => unused.filter((time) => slices.some(({ t }) => t === time)), [unused, slices]);
  const inner = useMemo(
    () => slices.flatMap(({ t }) => (leaveOut.includes(t) ? [] : t)).slice(1, -1),
    [slices, leaveOut],
  );
  const holdOut = useMemo(() => inner.find((t) => `at ${t}` === held), [inner, held]);
  const textOf = (time: number): string => (points ? timeTextIn(points, time) : "");
  const job = useMemo(
    (): FileJob<TimeCourse> | null =>
      points
        ? (files, onProgress) => files.fitTimeCourse(points, { components, holdOut, leaveOut, standardise }, onProgress)
        : null,
    [points, components, holdOut, leaveOut, standardise],
  );
  const accept = ({ problem, dots }: TimeCourse): void => {
    openPreset(namedAfter(name, problem));
    showSnapshots(dots);
  };
  const options = { none: "none", ...Object.fromEntries(inner.map((time) => [`at ${time}`, textOf(time)])) };
  return (
    <>
      <p className="note">
        A Gaussian mixture is fitted to the points of each time, and the bridge passes through every mixture.
      </p>
      <div className="import-row times-to-use" role="group" aria-label="Times to use">
        Times to use
        {slices.map(({ t, size }) => (
          <Checkbox
            key={t}
            label={`${textOf(t)} (${counted(size, "point")})`}
            checked={!leaveOut.includes(t)}
            onChange={(on) => setUnused(on ? unused.filter((time) => time !== t) : [...unused, t])}
          />
        ))}
      </div>
      <Checkbox label={STANDARDISE} checked={standardise} onChange={setStandardise} />
      <ComponentCount value={components} onChange={setComponents} />
      {inner.length > 0 && (
        <div className="import-row">
          Hold a time out, and predict it
          <Select<string>
            label="Held-out time"
            options={options}
            value={holdOut === undefined ? "none" : held}
            onChange={setHeld}
          />
        </div>
      )}
      <Outcome job={job} notes={notes} action="Import" onAccept={accept}>
        {({ heldOut }) => heldOut && <Score {...heldOut} textOf={textOf} />}
      </Outcome>
    </>
  );
}

function Score({
  time,
  predicted,
  neighbours,
  textOf,
}: HeldOutScore & { readonly textOf: (time: number) => string }): ReactNode {
  const rows = [
    ["The bridge's prediction", fieldText(predicted, 3)],
    ...neighbours.map((each) => [`The points at ${textOf(each.time)}, unchanged`, fieldText(each.distance, 3)]),
  ];
  return (
    <div>
      <Table className="readout" columns={[`From the points at ${textOf(time)} to`, "Distance"]} rows={rows} />
      <p className="note">
        The table shows half the energy distance. It is 0 for two clouds with the same distribution, so smaller is
        better.
      </p>
    </div>
  );
}
