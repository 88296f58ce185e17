import type { ReactNode } from "react";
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

export function App(): ReactNode {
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
      {dropping && <div className="drop-cover">Drop the file to open it</div>}
    </div>
  );
}
