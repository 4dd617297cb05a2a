// The middle of the page: the picture or two, what it means, and the drawer below.

import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { Canvas } from "../canvas/canvas";
import { ZOOM_STEP, zoomBy } from "../canvas/keys";
import { counted } from "../format";
import { Status } from "../panels/status";
import { canPlay, playback, record } from "../playing";
import { isFocused, select, selection } from "../selection";
import type { OpenData } from "../state";
import { groups, rival, rivalSubject, subject } from "../subjects";
import { drawerView, fit, isPresenting, setFocus } from "../viewing";
import { Drawer } from "./drawer";
import { Legend } from "./legend";
import { Player } from "./player";
import { Toolbar } from "./toolbar";

function Selected(): JSX.Element | null {
  const own = selection.value;
  const renamed =
    own?.group?.of === groups.value?.memberships &&
    groups.value?.entries[own?.group?.community ?? -1]?.label;
  if (!own) return null;
  const list = (): void => {
    drawerView.value = "nodes";
  };
  return (
    <div class="row selected">
      <p aria-live="polite">
        <b>{renamed || own.title}</b>
      </p>
      <button type="button" class="link" onClick={list}>
        {counted(own.nodes.length, "node")}
      </button>
      <button
        type="button"
        aria-pressed={isFocused.value}
        disabled={own.nodes.length === 0}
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

export function Stage({ open }: { open: OpenData }): JSX.Element {
  const titles = useComputed(() => rival.value && [rival.value.title, groups.value?.title]).value;
  return (
    <>
      <Toolbar summary={open.summary} />
      <div class="pictures">
        {titles && <Canvas key="rival" subject={rivalSubject} title={titles[0]} />}
        <Canvas key="shown" subject={subject} title={titles?.[1]} />
        <Selected />
        <div class="row zoom">
          <button
            type="button"
            aria-label="Zoom in"
            onClick={() => zoomBy(ZOOM_STEP, subject.value)}
          >
            +
          </button>
          <button
            type="button"
            aria-label="Zoom out"
            onClick={() => zoomBy(1 / ZOOM_STEP, subject.value)}
          >
            −
          </button>
          <button type="button" onClick={fit}>
            Fit
          </button>
        </div>
        <Status />
      </div>
      {playback.value ? (
        <Player steps={playback.value} />
      ) : (
        <Legend>
          {canPlay.value && (
            <button type="button" onClick={record}>
              Play the run
            </button>
          )}
          <button type="button" aria-pressed={isPresenting.value} onClick={togglePresenting}>
            Present
          </button>
        </Legend>
      )}
      <Drawer graph={open.graph} />
    </>
  );
}
