import {
  Download,
  FolderOpen,
  GraduationCap,
  LayoutGrid,
  Library,
  Presentation,
  Redo2,
  Search,
  Share2,
  Undo2,
} from "lucide-react";
import type { ReactNode } from "react";
import { rename } from "../../../problem/edits/edit.ts";
import { BarButton, IconButton } from "../../foundation/controls/Button.tsx";
import { useEditSession } from "../../foundation/controls/use-edit-session.ts";
import { redo, undo, useHistory, useProblem } from "../../foundation/state/document.ts";
import { openDialog } from "../../foundation/state/shell.ts";
import { toggleProjector, useTheme } from "../../foundation/theme/theme.ts";
import { exportProblem } from "../../services/files/download.ts";
import { ExportMenu } from "../../views/export/ExportMenu.tsx";
import { chooseFile } from "../../views/import/FilePicker.tsx";
import { MoreMenu } from "./MoreMenu.tsx";

/** Buttons with the class `roomy` move into the More menu when the header is narrow. */
export function Header(): ReactNode {
  const { canUndo, canRedo } = useHistory();
  const projector = useTheme((state) => state.projector);
  return (
    <header className="header">
      <h1>
        <img src="./icon.svg" alt="" />
        <span>Bridge Lab</span>
      </h1>
      <ProblemName />
      <BarButton
        icon={Library}
        title="Open a saved problem, or create a new one"
        onClick={() => openDialog("problems")}
        label="Problems"
      />
      <BarButton icon={LayoutGrid} title="Ready-made problems" onClick={() => openDialog("presets")} label="Presets" />
      <BarButton className="roomy" icon={GraduationCap} onClick={() => openDialog("course")} label="Lessons" />
      <div className="header-actions">
        <IconButton icon={Undo2} label="Undo" disabled={!canUndo} onClick={undo} />
        <IconButton className="roomy" icon={Redo2} label="Redo" disabled={!canRedo} onClick={redo} />
        <BarButton className="roomy" icon={FolderOpen} onClick={chooseFile} label="Open" />
        <div className="split-button roomy">
          <BarButton
            icon={Download}
            title="Download the problem file"
            onClick={() => void exportProblem()}
            label="Export"
          />
          <ExportMenu />
        </div>
        <BarButton className="roomy" icon={Share2} onClick={() => openDialog("share")} label="Share" />
        {projector && <IconButton icon={Presentation} label="Projector mode" aria-pressed onClick={toggleProjector} />}
        <IconButton
          className="search"
          icon={Search}
          label="Search commands"
          title="Search commands (Ctrl+K)"
          onClick={() => openDialog("commands")}
        />
        <MoreMenu />
      </div>
    </header>
  );
}

function ProblemName(): ReactNode {
  const name = useProblem((problem) => problem.name ?? "");
  const session = useEditSession({ edit: rename }, (text: string) => text);
  return (
    <input
      className="problem-name"
      aria-label="Problem name"
      placeholder="Untitled problem"
      value={name}
      onChange={(event) => session.show(event.target.value)}
      onKeyDown={({ key }) => (key === "Enter" ? session.keep() : key === "Escape" && session.revert())}
      onBlur={session.keep}
    />
  );
}
