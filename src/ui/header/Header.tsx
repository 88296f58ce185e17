import {
  ChevronDown,
  CircleHelp,
  Download,
  FolderOpen,
  Library,
  Moon,
  Presentation,
  Redo2,
  Share2,
  Sun,
  Undo2,
} from "lucide-react";
import { lazy, Suspense, type ReactNode } from "react";
import { rename } from "../../problem/edits/edit.ts";
import { Button, IconButton } from "../controls/Button.tsx";
import { Menu } from "../controls/Menu.tsx";
import { useEditSession } from "../controls/use-edit-session.ts";
import { ExportMenu } from "../export/ExportMenu.tsx";
import { exportProblem } from "../files/download.ts";
import { FileButton } from "../import/FileButton.tsx";
import { redo, undo, useHistory, useProblem } from "../state/document.ts";
import { useLesson } from "../state/lesson.ts";
import { openDialog, showPage } from "../state/shell.ts";
import { toggleProjector, toggleTheme, useTheme } from "../theme/theme.ts";
import "./header.css";

const PresetItems = lazy(() => import("../presets/PresetItems.tsx"));

export function Header(): ReactNode {
  const { canUndo, canRedo } = useHistory();
  const inLesson = useLesson() !== null;
  const projector = useTheme((state) => state.projector);
  const dark = useTheme((state) => state.theme === "dark");
  return (
    <header className="header">
      <h1>
        <img src="./icon.svg" alt="" />
        <span>Bridge Lab</span>
      </h1>
      <ProblemName />
      <Button icon={Library} title="Your saved problems, and a new one" onClick={() => openDialog("problems")}>
        Problems
      </Button>
      {!inLesson && (
        <Menu
          trigger={
            <Button>
              Presets <ChevronDown aria-hidden />
            </Button>
          }
        >
          <Suspense>
            <PresetItems />
          </Suspense>
        </Menu>
      )}
      <div className="header-actions">
        <IconButton icon={Undo2} label="Undo" disabled={!canUndo} onClick={undo} />
        <IconButton icon={Redo2} label="Redo" disabled={!canRedo} onClick={redo} />
        <FileButton icon={FolderOpen}>Open</FileButton>
        <div className="split-button">
          <Button primary icon={Download} title="Download the problem file" onClick={() => void exportProblem()}>
            Export
          </Button>
          <ExportMenu />
        </div>
        <Button icon={Share2} onClick={() => openDialog("share")}>
          Share
        </Button>
        <Button className="quiet" onClick={() => openDialog("course")}>
          Lessons
        </Button>
        <Button className="quiet" onClick={() => showPage("paper")}>
          Paper
        </Button>
        <IconButton
          className="projector-button"
          icon={Presentation}
          label="Projector mode"
          aria-pressed={projector}
          onClick={toggleProjector}
        />
        <IconButton icon={dark ? Sun : Moon} label={dark ? "Light theme" : "Dark theme"} onClick={toggleTheme} />
        <IconButton icon={CircleHelp} label="Keyboard shortcuts" onClick={() => openDialog("help")} />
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
