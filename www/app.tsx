import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { LessonList } from "./lessons/list";
import { LessonPanel } from "./lessons/panel";
import { lesson } from "./lessons/teaching";
import logo from "./logo.svg";
import { About, NewVersion } from "./panels/about";
import { Communities } from "./panels/communities";
import { DataPanel } from "./panels/data";
import { Examples } from "./panels/examples";
import { DropOverlay, FileInput } from "./panels/files";
import { GeneratorPanel } from "./panels/generator";
import { MethodPanel } from "./panels/method";
import { NodePanel } from "./panels/node";
import { Review } from "./panels/review";
import { Status } from "./panels/status";
import { Welcome } from "./panels/welcome";
import { selectedNode, stepBack } from "./selection";
import { data, isReviewing, type OpenData, storeFailure } from "./state";
import { Stage } from "./views/stage";

function Controls({ open }: { open?: OpenData }): JSX.Element {
  return (
    <aside class="side controls" aria-label="Data and method">
      <h1>
        <img src={logo} alt="" /> Coterie
      </h1>
      <NewVersion />
      <FileInput />
      {open && <DataPanel open={open} />}
      {storeFailure.value && (
        <p class="verdict" role="status">
          {storeFailure.value}
        </p>
      )}
      <MethodPanel />
      <GeneratorPanel />
      {open && (
        <>
          <details>
            <summary>Examples</summary>
            <Examples />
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

function SelectedNode({ open }: { open: OpenData }): JSX.Element | null {
  return selectedNode.value === undefined ? null : (
    <NodePanel graph={open.graph} node={selectedNode.value} />
  );
}

/** Folds away the panel beside it, to leave more room for the picture. */
function Fold({ panel }: { panel: string }): JSX.Element {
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
  if (key === "Escape" && !defaultPrevented) stepBack();
}

export function App(): JSX.Element {
  const open = data.value;
  useEffect(() => {
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
  const isCovered = open !== undefined && isReviewing.value;
  return (
    <div class="frame">
      {lesson.value ? <LessonPanel {...lesson.value} /> : <Controls open={open} />}
      <main class={open ? "stage" : "stage empty"}>
        {open && <Fold panel="Left panel" />}
        {!open && !lesson.value && <Welcome />}
        {open && (isCovered ? <Review summary={open.summary} /> : <Stage open={open} />)}
        {(!open || isCovered) && <Status />}
        {open && <Fold panel="Right panel" />}
      </main>
      {open && (
        <aside class="side results" aria-label="Communities">
          <SelectedNode open={open} />
          <Communities />
        </aside>
      )}
      <DropOverlay />
    </div>
  );
}
