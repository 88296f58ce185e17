import { ArrowLeft, RefreshCw } from "lucide-react";
import { useEffect, type ReactNode } from "react";
import { H1_A, H1_B, h1Key } from "../../../teaching/paper/experiments.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { pause } from "../../foundation/state/clock.ts";
import { showPage } from "../../foundation/state/shell.ts";
import { CorridorExhibits } from "./CorridorExhibits.tsx";
import { DimensionSweep, ModeSweep } from "./H1Exhibits.tsx";
import { cancel, doneCount, recompute, RUN_COUNT, useResults } from "./results.ts";
import "./paper.css";

export default function PaperPage(): ReactNode {
  const results = useResults();
  const { corridors, h1, running, error } = results;
  const done = doneCount(results);
  const [byDimension, byModes] = [H1_A, H1_B].map((sweep) => sweep.map((run) => h1[h1Key(run)]));
  const waiting = <p className="muted">{running ? "Computing…" : "Not computed yet."}</p>;
  useEffect(pause, []);

  return (
    <main className="paper">
      <div>
        <Button icon={ArrowLeft} onClick={() => showPage("lab")}>
          Back to the lab
        </Button>
      </div>
      <h1>The paper, recomputed</h1>
      <p>
        The twelve result figures and three tables of Michael Chertkov&rsquo;s{" "}
        <a href="https://arxiv.org/abs/2605.02961">Analytic Bridge Diffusions for Controlled Path Generation</a>,
        computed in your browser. Only the published numbers are stored. A particle&rsquo;s colour shows which ending it
        is heading for, and the outlined band is the corridor.
      </p>
      <div className="actions">
        {running ? (
          <Button onClick={cancel}>Cancel</Button>
        ) : (
          <Button primary icon={RefreshCw} onClick={() => void recompute()}>
            Recompute everything
          </Button>
        )}
        {running && <progress aria-label="Runs done" value={done} max={RUN_COUNT} />}
        <span role="status" className="muted">
          {error ?? ((running || done > 0) && `${done} of ${RUN_COUNT} runs done`)}
        </span>
      </div>
      <h2>E1: one start, and a learned corridor</h2>
      <p>
        A cloud travels from the origin to two endings. The guide points and their stiffness are learned, so that the
        cloud follows a bent corridor more closely on the way.
      </p>
      {corridors.e1 ? <CorridorExhibits name="e1" result={corridors.e1} /> : waiting}
      <h2>E2: sixty starts</h2>
      <p>
        The task is the same as in E1, but the cloud starts from sixty points at two entrances. Each point has its own
        bridge to the whole target.
      </p>
      {corridors.e2 ? <CorridorExhibits name="e2" result={corridors.e2} /> : waiting}
      <h2>H1: high dimensions</h2>
      <p>
        These problems have up to 32 dimensions and 16 endings. Three protocols, B0, B1 and B2, differ in how long they
        hold the cloud together before it splits into branches.
      </p>
      {byDimension.every(Boolean) ? <DimensionSweep rows={byDimension} /> : waiting}
      {byModes.every(Boolean) && <ModeSweep rows={byModes} />}
    </main>
  );
}
