import { useEffect, useState, type ReactNode } from "react";
import type { Result } from "../../../benchmark/measure.ts";
import { runBenchmark } from "../../../benchmark/run.ts";
import { messageOf } from "../../../problem/input-error.ts";
import { isCancellation } from "../../../workers/worker-handle.ts";
import { Dialog } from "../../foundation/controls/Dialog.tsx";
import { Table } from "../../foundation/controls/Table.tsx";
import { pause } from "../../foundation/state/clock.ts";
import { fieldText } from "../../foundation/text/format.ts";

export default function BenchmarkDialog(): ReactNode {
  const [results, setResults] = useState<readonly Result[]>([]);
  const [outcome, setOutcome] = useState<string>();
  useEffect(() => {
    pause();
    const controller = new AbortController();
    runBenchmark((result) => setResults((earlier) => [...earlier, result]), controller.signal).then(
      () => setOutcome("Finished. Each result is the median of several runs on this machine."),
      (error: unknown) => isCancellation(error) || setOutcome(messageOf(error)),
    );
    return () => controller.abort();
  }, []);

  return (
    <Dialog title="Benchmark">
      <p className="muted" aria-live="polite">
        {outcome ?? "Measuring. This takes about a minute. Close this dialog to stop."}
      </p>
      <Table
        className="readout wrapping"
        rows={results.map(({ name, value, unit }) => [name, `${fieldText(value, 3)} ${unit}`])}
      />
    </Dialog>
  );
}
