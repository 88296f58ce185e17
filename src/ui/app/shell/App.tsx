import { lazy, type ReactNode } from "react";
import { ErrorBoundary, LazyRegion } from "../../foundation/controls/ErrorBoundary.tsx";
import { useMedia } from "../../foundation/controls/layout.ts";
import { Notices } from "../../foundation/controls/Notices.tsx";
import { useComparing, useOpening } from "../../foundation/state/document.ts";
import { useLesson, useStep } from "../../foundation/state/lesson.ts";
import { usePanels } from "../../foundation/state/panels.ts";
import { isEmbedded, useShell } from "../../foundation/state/shell.ts";
import { useView } from "../../foundation/state/view.ts";
import { useTheme } from "../../foundation/theme/theme.ts";
import { Inspector } from "../../panels/inspector/Inspector.tsx";
import { Timeline } from "../../panels/timeline/Timeline.tsx";
import { SharedAnalyses } from "../../services/analysis/SharedAnalyses.tsx";
import { FilePicker, useFileDrop } from "../../views/import/FilePicker.tsx";
import { Stage } from "../../views/stage/Stage.tsx";
import { StageLegend } from "../../views/stage/StageLegend.tsx";
import { Header } from "../header/Header.tsx";
import { Dialogs } from "./Dialogs.tsx";
import { StatusLine } from "./StatusLine.tsx";
import { ViewBar } from "./ViewBar.tsx";

const LessonPanel = lazy(() => import("../../classroom/lessons/LessonPanel.tsx"));
const Sidebar = lazy(() => import("../../panels/sidebar/Sidebar.tsx"));
const PaperPage = lazy(() => import("../paper/PaperPage.tsx"));

export function App(): ReactNode {
  const page = useShell((shell) => shell.page);
  return (
    <>
      {page === "lab" ? (
        <SharedAnalyses>
          <LabPage />
        </SharedAnalyses>
      ) : (
        <LazyRegion name="The paper page">
          <PaperPage />
        </LazyRegion>
      )}
      <Dialogs />
    </>
  );
}

function LabPage(): ReactNode {
  const dropping = useFileDrop();
  const open = useLesson();
  const cramped = useMedia("(max-width: 36rem), (max-height: 36rem)");
  const projector = useTheme((theme) => theme.projector);
  const docked = usePanels((panels) => panels.layers) && !open;
  return (
    <div className={`app ${open ? "teaching" : ""}  ${isEmbedded ? "embedded" : ""} ${docked ? "docked" : ""}`}>
      {!isEmbedded && <Header />}
      <ViewBar />
      <main className="workspace">
        {isEmbedded && <h1 className="visually-hidden">Bridge Lab</h1>}
        <ErrorBoundary name="The stage">
          <Workspace />
        </ErrorBoundary>
      </main>
      <section className={`timeline ${cramped || projector ? "compact" : ""}`} aria-label="Timeline">
        <ErrorBoundary name="The timeline">
          <Timeline />
        </ErrorBoundary>
      </section>
      {docked && (
        <aside className="sidebar" aria-label="Tools and layers">
          <LazyRegion name="The side bar">
            <Sidebar />
          </LazyRegion>
        </aside>
      )}
      <aside className="panel" aria-label={open ? "Lesson and inspector" : "Inspector"}>
        <Notices />
        <LazyRegion name="The lesson" quiet>
          {open && <LessonPanel open={open} />}
        </LazyRegion>
        {(!isEmbedded || open) && <Inspector />}
      </aside>
      <StatusLine />
      <FilePicker />
      <div id="announcer" className="visually-hidden" aria-live="polite" />
      {dropping && (
        <div className="drop-cover">
          {open ? "Drop a file to open it, or hand-ins to mark them" : "Drop the file to open it"}
        </div>
      )}
    </div>
  );
}

const Filmstrip = lazy(() => import("../../views/filmstrip/Filmstrip.tsx"));
const SpaceTime = lazy(() => import("../../views/space-time/SpaceTime.tsx"));
const Evidence = lazy(() => import("../../classroom/lessons/Evidence.tsx"));

function Workspace(): ReactNode {
  const mode = useView((view) => view.mode);
  const comparing = useComparing();
  // The key remounts the view for each document, so that no picture or worker of the previous document survives.
  const opening = useOpening();
  const step = useStep();
  return (
    <LazyRegion key={`${mode} ${opening}`} name="This view">
      {mode === "stage" && (
        <div className="stages">
          {comparing && <Stage slot="pinned" />}
          <Stage slot="current" />
          <StageLegend />
        </div>
      )}
      {mode === "stage" && step?.chart && <Evidence step={step} />}
      {mode === "filmstrip" && <Filmstrip />}
      {mode === "space-time" && <SpaceTime />}
    </LazyRegion>
  );
}
