import { lazy, Suspense, type ReactNode } from "react";
import { FigureFeed, ProbeFeed } from "../analysis/AnalysisFeed.tsx";
import { ErrorBoundary, LazyRegion } from "../controls/ErrorBoundary.tsx";
import { Header } from "../header/Header.tsx";
import { useFileDrop } from "../import/use-file-drop.ts";
import { Inspector } from "../inspector/Inspector.tsx";
import { Sidebar } from "../sidebar/Sidebar.tsx";
import { useShell } from "../state/shell.ts";
import { isEmbedded, useVisit } from "../state/visit.ts";
import { Timeline } from "../timeline/Timeline.tsx";
import { Dialogs } from "./Dialogs.tsx";
import { Notices } from "./Notices.tsx";
import { StatusLine } from "./StatusLine.tsx";
import { Workspace } from "./Workspace.tsx";
import "./shell.css";
import "./special-layouts.css";

const LessonPanel = lazy(() => import("../lessons/LessonPanel.tsx"));
const PaperPage = lazy(() => import("../paper/PaperPage.tsx"));

export function App(): ReactNode {
  const page = useShell((shell) => shell.page);
  if (page === "lab") return <LabPage />;
  return (
    <LazyRegion name="The paper page">
      <PaperPage />
    </LazyRegion>
  );
}

function LabPage(): ReactNode {
  const dropping = useFileDrop();
  const open = useVisit((state) => state.open);
  return (
    <div className={`app ${open ? "teaching" : ""} ${isEmbedded ? "embedded" : ""}`}>
      <FigureFeed slot="current" />
      <FigureFeed slot="pinned" />
      <ProbeFeed />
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
