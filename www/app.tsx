import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { LessonList } from "./lessons/list";
import { LessonPanel } from "./lessons/panel";
import { lesson } from "./lessons/teaching";
import logo from "./logo.svg";
import { About, NewVersion } from "./panels/about";
import { ResultsPanel } from "./panels/communities";
import { DataPanel } from "./panels/data";
import { ExampleList } from "./panels/examples";
import { DropOverlay, FileInput } from "./panels/files";
import { GeneratorPanel } from "./panels/generator";
import { MethodPanel } from "./panels/method";
import { NodePanel } from "./panels/node";
import { Review } from "./panels/review";
import { Status } from "./panels/status";
import { Welcome } from "./panels/welcome";
import { deselectOneLevel, selectedNode } from "./selection";
import { data, isReviewing, type OpenData, storageFailure } from "./state";
import { Stage } from "./views/stage";

function Controls({ dataset }: { dataset?: OpenData }): JSX.Element {
  return (
    <aside class="side controls" aria-label="Data and method">
      <h1>
        <img src={logo} alt="" /> Coterie
      </h1>
      <NewVersion />
      <FileInput />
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

function onKeyDown({ key, defaultPrevented }: KeyboardEvent): void {
  if (key === "Escape" && !defaultPrevented) deselectOneLevel();
}

export function App(): JSX.Element {
  const dataset = data.value;
  useEffect(() => {
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
  const showsReview = dataset !== undefined && isReviewing.value;
  return (
    <div class="frame">
      {lesson.value ? <LessonPanel {...lesson.value} /> : <Controls dataset={dataset} />}
      <main class={dataset ? "stage" : "stage empty"}>
        {dataset && <FoldButton panel="Left panel" />}
        {!dataset && !lesson.value && <Welcome />}
        {dataset &&
          (showsReview ? <Review summary={dataset.summary} /> : <Stage dataset={dataset} />)}
        {(!dataset || showsReview) && <Status />}
        {dataset && <FoldButton panel="Right panel" />}
      </main>
      {dataset && (
        <aside class="side results" aria-label="Communities">
          <SelectedNode dataset={dataset} />
          <ResultsPanel />
        </aside>
      )}
      <DropOverlay />
    </div>
  );
}
