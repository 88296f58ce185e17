import { useEffect, useState, type ReactNode } from "react";
import type { Benchmark } from "../../benchmark/cases.worker.ts";
import type { Result } from "../../benchmark/measure.ts";
import { messageOf } from "../../problem/input-error.ts";
import { isCancellation, WorkerHandle } from "../../workers/worker-handle.ts";
import { Dialog } from "../controls/Dialog.tsx";
import { pause } from "../state/clock.ts";
import { fieldText } from "../text/format.ts";

export default function BenchmarkDialog(): ReactNode {
  const [results, setResults] = useState<readonly Result[]>([]);
  const [outcome, setOutcome] = useState<string>();
  useEffect(() => {
    pause();
    const worker = new WorkerHandle<Benchmark>(
      new Worker(new URL("../../benchmark/cases.worker.ts", import.meta.url), { type: "module" }),
    );
    const collect = async (): Promise<void> => {
      const result = await worker.call((benchmark) => benchmark.next());
      if (!result) return setOutcome("Finished. These are medians on this machine.");
      setResults((earlier) => [...earlier, result]);
      await collect();
    };
    collect().catch((error: unknown) => isCancellation(error) || setOutcome(messageOf(error)));
    return () => worker.terminate();
  }, []);

  return (
    <Dialog title="Benchmark">
      <p className="muted" aria-live="polite">
        {outcome ?? "Measuring, for about a minute. Close this to stop."}
      </p>
      <table className="readout wrapping">
        <tbody>
          {results.map(({ name, value, unit }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>
                {fieldText(value, 3)} {unit}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Dialog>
  );
}
