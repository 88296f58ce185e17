import { lazy, Suspense, type ReactNode } from "react";
import { SharedAnalyses } from "../analysis/SharedAnalyses.tsx";
import { ErrorBoundary, LazyRegion } from "../controls/ErrorBoundary.tsx";
import { Notices } from "../controls/Notices.tsx";
import { Header } from "../header/Header.tsx";
import { useFileDrop } from "../import/use-file-drop.ts";
import { Inspector } from "../inspector/Inspector.tsx";
import { Sidebar } from "../sidebar/Sidebar.tsx";
import { useLesson } from "../state/lesson.ts";
import { isEmbedded, useShell } from "../state/shell.ts";
import { Timeline } from "../timeline/Timeline.tsx";
import { Dialogs } from "./Dialogs.tsx";
import { StatusLine } from "./StatusLine.tsx";
import { Workspace } from "./Workspace.tsx";
import "./shell.css";
import "./special-layouts.css";

const LessonPanel = lazy(() => import("../lessons/LessonPanel.tsx"));
const PaperPage = lazy(() => import("../paper/PaperPage.tsx"));

export function App(): ReactNode {
  const page = useShell((shell) => shell.page);
  if (page === "lab")
    return (
      <SharedAnalyses>
        <LabPage />
      </SharedAnalyses>
    );
  return (
    <LazyRegion name="The paper page">
      <PaperPage />
    </LazyRegion>
  );
}

function LabPage(): ReactNode {
  const dropping = useFileDrop();
  const open = useLesson();
  return (
    <div className={`app ${open ? "teaching" : ""} ${isEmbedded ? "embedded" : ""}`}>
      {!isEmbedded && <Header />}
      <main className="workspace">
        {isEmbedded && <h1 className="visually-hidden">Bridge Lab</h1>}
        <ErrorBoundary name="The stage">
          <Workspace />
        </ErrorBoundary>
        <Notices />
      </main>
      <section className="timeline" aria-label="Timeline">
        <ErrorBoundary name="The timeline">
          <Timeline />
        </ErrorBoundary>
      </section>
      <aside className="sidebar" aria-label={open ? "Lesson" : "Tools and layers"}>
        <ErrorBoundary name="The side panel">
          <Suspense fallback={<div aria-busy />}>{open ? <LessonPanel open={open} /> : <Sidebar />}</Suspense>
        </ErrorBoundary>
      </aside>
      <aside className="inspector" aria-label="Inspector">
        <Inspector />
      </aside>
      <StatusLine />
      <Dialogs />
      <div id="announcer" className="visually-hidden" aria-live="polite" />
      {dropping && <div className="drop-cover">Drop the file to open it</div>}
    </div>
  );
}
