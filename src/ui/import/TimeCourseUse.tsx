import { useMemo, useState, type ReactNode } from "react";
import { byTime, type PointSets } from "../../formats/import/point-sets.ts";
import type { HeldOutScore, TimeCourse } from "../../formats/import/time-course.ts";
import { range } from "../../math/linalg/vector.ts";
import { Select } from "../controls/Choices.tsx";
import { TableHead } from "../controls/TableHead.tsx";
import type { FileJob } from "../files/use-file-job.ts";
import { openPreset } from "../navigation/open.ts";
import { showSnapshots } from "../state/snapshots.ts";
import { fieldText } from "../text/format.ts";
import { ComponentCount, Outcome } from "./Outcome.tsx";
import { namedAfter, type UseProps } from "./uses.ts";

/** Over all the snapshots. */
const MAX_DOTS = 3000;

export function TimeCourseUse({ name, contents, notes }: UseProps): ReactNode {
  const points = contents?.kind === "points" ? contents : undefined;
  const [components, setComponents] = useState<number>();
  const [held, setHeld] = useState("none");
  const inner = byTime(points?.slices ?? [])
    .slice(1, -1)
    .map(({ t }) => t ?? 0);
  const holdOut = inner.find((time) => `at ${time}` === held);
  const job = useMemo(
    (): FileJob<TimeCourse> | null =>
      points ? (files, onProgress) => files.fitTimeCourse(points, { components, holdOut }, onProgress) : null,
    [points, components, holdOut],
  );
  const accept = ({ problem }: TimeCourse): void => {
    openPreset(namedAfter(name, problem));
    if (points) showSnapshots(dotsOf(points));
  };
  const options = { none: "none", ...Object.fromEntries(inner.map((time) => [`at ${time}`, fieldText(time)])) };
  return (
    <>
      <p className="note">A mixture is fitted to the points of each time, and the bridge passes through them all.</p>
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
        {({ heldOut }) => heldOut && <Score {...heldOut} />}
      </Outcome>
    </>
  );
}

/** Evenly chosen points of each snapshot, at the bridge's times. */
function dotsOf({ slices, dimension }: PointSets): { time: number; points: number[][] }[] {
  const first = byTime(slices)[0].t ?? 0;
  return slices.map(({ t = 0, x, rows }) => {
    const count = Math.min(rows.length, Math.ceil(MAX_DOTS / slices.length));
    const starts = range(count).map((n) => Math.floor((n * rows.length) / count) * dimension);
    return { time: t - first, points: starts.map((at) => [...x.subarray(at, at + dimension)]) };
  });
}

function Score({ time, predicted, neighbours }: HeldOutScore): ReactNode {
  const rows = [
    ["The bridge's prediction", predicted] as const,
    ...neighbours.map((each) => [`The points at ${fieldText(each.time)}, unchanged`, each.distance] as const),
  ];
  return (
    <div>
      <table className="readout">
        <TableHead columns={[`From the points at ${fieldText(time)} to`, "Distance"]} />
        <tbody>
          {rows.map(([label, distance]) => (
            <tr key={label}>
              <th scope="row">{label}</th>
              <td>{fieldText(distance, 3)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="note">Half the energy distance: 0 for clouds of the same law, so less is better.</p>
    </div>
  );
}
