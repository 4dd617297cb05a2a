import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { data, type OpenData } from "./data/open-data";
import { AllDownloads, QuickDownloads } from "./exports/buttons";
import { HelpLink } from "./help/link";
import { lesson, receiveFiles } from "./lessons/lesson";
import { LessonList } from "./lessons/list";
import { LessonPanel } from "./lessons/panel";
import { onPresenterKey } from "./lessons/turning";
import logo from "./logo.svg";
import { DataPanel } from "./opening/data-panel";
import { Doubts } from "./opening/doubts";
import { ExampleList } from "./opening/example-list";
import { DropOverlay, FileInput } from "./opening/file-input";
import { GeneratorPanel } from "./opening/generator-panel";
import { RecentList } from "./opening/recent-list";
import { Review } from "./opening/review";
import { recentWorks, storageFailure } from "./opening/stored-work";
import { onUndoKey } from "./opening/undo";
import { UndoButtons } from "./opening/undo-buttons";
import { deselectOneLevel, selectedNode } from "./picture/selection";
import { isPresenting, isReviewing } from "./picture/views";
import { NodePanel } from "./results/node-panel";
import { ResultsPanel } from "./results/panel";
import { MethodPanel } from "./runs/method-panel";
import { ScopeLine } from "./runs/scope-line";
import { About, NewVersion } from "./shell/about";
import { Stage } from "./shell/stage";
import { Status } from "./shell/status";
import { Welcome } from "./shell/welcome";

function OtherWorks({ openId }: { openId?: string }): JSX.Element | null {
  const others = recentWorks.value.filter(({ id }) => id !== openId);
  if (others.length === 0) return null;
  return (
    <details>
      <summary>Recent work</summary>
      <RecentList works={others} />
    </details>
  );
}

function Controls({ dataset }: { dataset?: OpenData }): JSX.Element {
  return (
    <aside class="side controls" aria-label="Data and method">
      <div class="row masthead">
        <h1>
          <img src={logo} alt="" /> Coterie
        </h1>
        <UndoButtons />
        <HelpLink>Help</HelpLink>
      </div>
      <NewVersion />
      <FileInput onFiles={receiveFiles} />
      {dataset && <DataPanel dataset={dataset} />}
      {storageFailure.value && (
        <p class="verdict" role="status">
          {storageFailure.value}
        </p>
      )}
      <MethodPanel />
      <GeneratorPanel />
      {dataset && (
        <>
          <OtherWorks openId={dataset.storage?.id} />
          <details>
            <summary>Examples</summary>
            <ExampleList />
          </details>
          <details>
            <summary>Lessons</summary>
            <LessonList />
          </details>
          <About />
        </>
      )}
    </aside>
  );
}

function SelectedNode({ dataset }: { dataset: OpenData }): JSX.Element | null {
  return selectedNode.value === undefined ? null : (
    <NodePanel graph={dataset.graph} node={selectedNode.value} />
  );
}

/** Folds away the panel beside it, to leave more room for the picture. */
function FoldButton({ panel }: { panel: string }): JSX.Element {
  const [isOpen, setOpen] = useState(true);
  return (
    <button
      type="button"
      class="fold"
      title={panel}
      aria-label={panel}
      aria-expanded={isOpen}
      onClick={() => setOpen(!isOpen)}
    />
  );
}

function onKeyDown(event: KeyboardEvent): void {
  onUndoKey(event);
  if (event.key !== "Escape" || event.defaultPrevented) return;
  if (isPresenting.value) isPresenting.value = false;
  else deselectOneLevel();
}

export function App(): JSX.Element {
  const dataset = data.value;
  useEffect(() => {
    addEventListener("keydown", onKeyDown);
    addEventListener("keydown", onPresenterKey, { capture: true });
    return () => {
      removeEventListener("keydown", onKeyDown);
      removeEventListener("keydown", onPresenterKey, { capture: true });
    };
  }, []);
  const showsReview = dataset !== undefined && isReviewing.value;
  return (
    <div class="frame">
      {lesson.value ? <LessonPanel {...lesson.value} /> : <Controls dataset={dataset} />}
      <main class={dataset ? "stage" : "stage empty"}>
        {dataset && <FoldButton panel="Left panel" />}
        {dataset && <Doubts dataset={dataset} />}
        <ScopeLine summary={dataset?.summary} />
        {!dataset && !lesson.value && <Welcome />}
        {dataset &&
          (showsReview ? <Review summary={dataset.summary} /> : <Stage dataset={dataset} />)}
        {(!dataset || showsReview) && <Status />}
        {dataset && <FoldButton panel="Right panel" />}
      </main>
      {dataset && (
        <aside class="side results" aria-label="Communities">
          <SelectedNode dataset={dataset} />
          <ResultsPanel quickDownloads={<QuickDownloads />} allDownloads={<AllDownloads />} />
        </aside>
      )}
      <DropOverlay onFiles={receiveFiles} />
    </div>
  );
}
