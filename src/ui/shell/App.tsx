import { lazy, Suspense, type ReactNode } from "react";
import { FigureFeed, ProbeFeed } from "../analysis/AnalysisFeed.tsx";
import { Guard } from "../controls/Guard.tsx";
import { useFileDrop } from "../files/use-file-drop.ts";
import { Header } from "../header/Header.tsx";
import { Inspector } from "../inspector/Inspector.tsx";
import { Sidebar } from "../sidebar/Sidebar.tsx";
import { Timeline } from "../timeline/Timeline.tsx";
import { Notices } from "./Notices.tsx";
import "./shell.css";
import { StatusLine } from "./StatusLine.tsx";
import { Workspace } from "./Workspace.tsx";
import { useShell } from "../state/shell.ts";
import { Dialogs } from "./Dialogs.tsx";

const PaperPage = lazy(() => import("../paper/PaperPage.tsx"));

export function App(): ReactNode {
  const page = useShell((shell) => shell.page);
  if (page === "lab") return <LabPage />;
  return (
    <Guard name="The paper page">
      <Suspense
        fallback={
          <p className="placeholder" aria-busy>
            Loading…
          </p>
        }
      >
        <PaperPage />
      </Suspense>
    </Guard>
  );
}

function LabPage(): ReactNode {
  const dropping = useFileDrop();
  return (
    <div className="app">
      <FigureFeed slot="current" />
      <FigureFeed slot="pinned" />
      <ProbeFeed />
      <Header />
      <main className="workspace">
        <Guard name="The stage">
          <Workspace />
        </Guard>
        <Notices />
      </main>
      <section className="timeline" aria-label="Timeline">
        <Guard name="The timeline">
          <Timeline />
        </Guard>
      </section>
      <aside className="sidebar" aria-label="Tools and layers">
        <Guard name="The list of layers">
          <Sidebar />
        </Guard>
      </aside>
      <aside className="inspector" aria-label="Inspector">
        <Inspector />
      </aside>
      <StatusLine />
      <Dialogs />
      {dropping && <div className="drop-cover">Drop the file to open it</div>}
    </div>
  );
}
