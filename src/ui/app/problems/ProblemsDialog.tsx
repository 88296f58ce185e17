import { Download, Upload } from "lucide-react";
import { useEffect, useMemo, useRef, useState, type ReactNode } from "react";
import { dimensionOf } from "../../../math/model.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { Dialog } from "../../foundation/controls/Dialog.tsx";
import { Notices } from "../../foundation/controls/Notices.tsx";
import { useProblem } from "../../foundation/state/document.ts";
import { useLesson } from "../../foundation/state/lesson.ts";
import { notify, reportingFailure } from "../../foundation/state/notices.ts";
import { useColours } from "../../foundation/theme/palette.ts";
import { keepOpenDocument, saveNow, useAutosave } from "../../services/storage/autosave.ts";
import { listedIn, pendingSave, refreshLibrary, useLibrary } from "../../services/storage/library.ts";
import { exportAll } from "../../services/storage/manage.ts";
import { MOST_SKETCHED } from "../../services/storage/thumbnail.ts";
import { nameOf, versionLabel, type Entry } from "../../services/storage/version.ts";
import { chooseFile } from "../../views/import/FilePicker.tsx";
import { undoDeletion, useDeleted } from "./deletion.ts";
import { NewProblem } from "./NewProblem.tsx";
import { ProblemRow } from "./ProblemRow.tsx";
import { RowActionIcons } from "./RowAction.tsx";
import "./problems.css";

/** This many rows are rendered at once, and the rest a moment later. A longer list also gets a search field. */
const FIRST_ROWS = 8;
const REFRESH_MILLISECONDS = 500;

export default function ProblemsDialog(): ReactNode {
  const library = useLibrary();
  const entries = useMemo(() => listedIn(library), [library]);
  const [search, setSearch] = useState("");
  const searchable = entries.length > FIRST_ROWS || search !== "";
  useEffect(() => {
    void saveNow();
    // Reread the list once the dialog is on screen. A tab that saved while closing could not announce its change.
    const timer = setTimeout(() => void refreshLibrary(), REFRESH_MILLISECONDS);
    return () => clearTimeout(timer);
  }, []);
  return (
    <Dialog title="Problems" className="problems">
      <div className="actions">
        <NewProblem />
        <Button icon={Upload} title="Add the problems from a file that was saved with Export all" onClick={chooseFile}>
          Import
        </Button>
        <Button
          icon={Download}
          disabled={entries.length === 0}
          title="Download all problems as one file, without their undo histories"
          onClick={() => void exportEverything()}
        >
          Export all
        </Button>
      </div>
      {searchable && (
        <label className="field">
          <input
            type="search"
            aria-label="Search by name"
            placeholder={`Search ${entries.length} problems`}
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
        </label>
      )}
      <RowActionIcons />
      <ProblemList entries={entries} search={search} />
      <Notices topics={["problems", "file", "storage"]} />
      <Footer />
    </Dialog>
  );
}

function exportEverything(): Promise<boolean> {
  return reportingFailure("problems", "The problems were not exported.", async () => {
    const unread = await exportAll();
    if (unread.length > 0)
      notify({
        topic: "problems",
        kind: "error",
        title: "These problems could not be read, so they were left out of the exported file.",
        lines: [unread.join(", ")],
      });
  });
}

function ProblemList({ entries, search }: { readonly entries: readonly Entry[]; readonly search: string }): ReactNode {
  const openKey = useAutosave(({ entry }) => entry?.key);
  const failed = useLibrary(({ failure }) => failure !== null);
  const dimension = useProblem(dimensionOf);
  const inLesson = useLesson() !== null;
  const colours = useColours(MOST_SKETCHED);
  const [most, setMost] = useState(FIRST_ROWS);
  // Render the remaining rows after a timeout. A deferred render would be interrupted again and again during playback.
  useEffect(() => void requestAnimationFrame(() => setTimeout(() => setMost(Infinity))), []);
  const words = search.trim().toLowerCase();
  const found = entries.filter((entry) => `${nameOf(entry)} ${entry.lesson ?? ""}`.toLowerCase().includes(words));
  if (found.length === 0)
    return (
      <p className="placeholder">
        {entries.length === 0 ? "Problems that you edit are kept here." : "No problem has that name."}
      </p>
    );
  // React keys must be unique, and two listed versions can briefly share an id when two tabs edit the same document.
  const rowKey = (entry: Entry): string => (entries.find(({ id }) => id === entry.id) === entry ? entry.id : entry.key);
  return (
    <ul className="problem-list" aria-label="Saved problems" aria-busy={most < found.length}>
      {found.slice(0, most).map((entry) => (
        <ProblemRow
          key={rowKey(entry)}
          entry={entry}
          colours={colours}
          version={versionLabel(entry, entries)}
          isOpen={entry.key === openKey}
          unsaved={failed && pendingSave(entry.key) !== undefined}
          comparable={entry.dimension === dimension && entry.key !== openKey && !inLesson}
        />
      ))}
    </ul>
  );
}

function Footer(): ReactNode {
  const deleted = useDeleted(({ versions }) => versions.at(-1)?.entry);
  const isListed = useAutosave(({ entry }) => entry?.listed ?? true);
  const undoButton = useRef<HTMLButtonElement>(null);
  // Move the focus to the Undo button, because the focused Delete button disappears with its row.
  useEffect(
    () =>
      useDeleted.subscribe(({ versions }, before) => {
        if (versions.length > before.versions.length) requestAnimationFrame(() => undoButton.current?.focus());
      }),
    [],
  );
  return (
    <>
      <div aria-live="polite">
        {deleted && (
          <p className="deleted">
            <span>Deleted “{nameOf(deleted)}”.</span>
            <Button ref={undoButton} onClick={() => void undoDeletion()}>
              Undo
            </Button>
          </p>
        )}
      </div>
      <p className="note">
        {!isListed && (
          <>
            The problem on the stage is added to this list when you first edit it.{" "}
            <button className="link" onClick={keepOpenDocument}>
              Keep it now
            </button>
            <br />
          </>
        )}
        These problems are stored only in this browser. Safari deletes them after seven days without a visit. To back
        them up or move them, use Export all.
      </p>
    </>
  );
}
