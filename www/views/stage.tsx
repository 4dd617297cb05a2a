// The middle of the page: one or two pictures, their legend, and the drawer below.

import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { Canvas } from "../canvas/canvas";
import { ZOOM_STEP, zoomBy } from "../canvas/keys";
import { counted } from "../format";
import { Status } from "../panels/status";
import { canPlay, playbackSteps, startPlayback } from "../playing";
import { isFocused, select, selection } from "../selection";
import type { OpenData } from "../state";
import { comparedContent, comparedGroups, shownContent, shownGroups } from "../subjects";
import { drawerView, fitCamera, isPresenting, setFocus } from "../viewing";
import { Drawer } from "./drawer";
import { Legend } from "./legend";
import { Player } from "./player";
import { Toolbar } from "./toolbar";

function SelectionBar(): JSX.Element | null {
  const current = selection.value;
  const currentLabel =
    current?.group?.memberships === shownGroups.value?.memberships &&
    shownGroups.value?.entries[current?.group?.community ?? -1]?.label;
  if (!current) return null;
  const showInTable = (): void => {
    drawerView.value = "nodes";
  };
  return (
    <div class="row selected">
      <p aria-live="polite">
        <b>{currentLabel || current.title}</b>
      </p>
      <button type="button" class="link" onClick={showInTable}>
        {counted(current.nodes.length, "node")}
      </button>
      <button
        type="button"
        aria-pressed={isFocused.value}
        disabled={current.nodes.length === 0}
        onClick={() => setFocus(!isFocused.value)}
      >
        Focus
      </button>
      <button type="button" aria-label="Clear the selection" onClick={() => select(undefined)}>
        ✕
      </button>
    </div>
  );
}

function togglePresenting(): void {
  isPresenting.value = !isPresenting.value;
}

export function Stage({ dataset }: { dataset: OpenData }): JSX.Element {
  const titles = useComputed(
    () => comparedGroups.value && [comparedGroups.value.title, shownGroups.value?.title],
  ).value;
  return (
    <>
      <Toolbar summary={dataset.summary} />
      <div class="pictures">
        {titles && <Canvas key="rival" content={comparedContent} title={titles[0]} />}
        <Canvas key="shown" content={shownContent} title={titles?.[1]} />
        <SelectionBar />
        <div class="row zoom">
          <button
            type="button"
            aria-label="Zoom in"
            onClick={() => zoomBy(ZOOM_STEP, shownContent.value)}
          >
            +
          </button>
          <button
            type="button"
            aria-label="Zoom out"
            onClick={() => zoomBy(1 / ZOOM_STEP, shownContent.value)}
          >
            −
          </button>
          <button type="button" onClick={fitCamera}>
            Fit
          </button>
        </div>
        <Status />
      </div>
      {playbackSteps.value ? (
        <Player steps={playbackSteps.value} />
      ) : (
        <Legend>
          {canPlay.value && (
            <button type="button" onClick={startPlayback}>
              Play the run
            </button>
          )}
          <button type="button" aria-pressed={isPresenting.value} onClick={togglePresenting}>
            Present
          </button>
        </Legend>
      )}
      <Drawer graph={dataset.graph} />
    </>
  );
}
