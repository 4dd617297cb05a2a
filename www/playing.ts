// Playback of the shown run. Its steps are recorded only when they are asked for.

import { batch, computed, effect, signal } from "@preact/signals";
import type { PlayedStep } from "coterie-wasm";
import { colourOf } from "./paint/palette";
import type { Groups } from "./paint/picture";
import { showPart } from "./runs";
import { select } from "./selection";
import { requestOf } from "./settings";
import { data, grouping, run } from "./state";
import { engine, startTask } from "./tasks";
import { colourBy } from "./viewing";

const MOST_NODES = 3000;
/** A new caption needs time to be read. */
const STEP_MS = { alike: 450, new: 2200 };
/** So many of a caption's letters tell whether it is a new one. */
const OPENING = 30;

export const playback = signal<PlayedStep[] | undefined>(undefined);
export const stepAt = signal(0);
export const isPlaying = signal(false);
export const canPlay = computed(
  () => run.value !== undefined && (data.value?.summary.nodes ?? 0) <= MOST_NODES,
);

/** Undefined at the last step, where the result itself is shown. */
export const playedGroups = computed((): Groups | undefined => {
  const step = playback.value?.slice(0, -1)[stepAt.value];
  if (!step) return undefined;
  const { memberships, sizes, labels, colours, leaders } = step;
  const entries = sizes.map((size, at) => ({
    size,
    label: labels[at] ?? "",
    colour: colourOf(colours[at] ?? at),
  }));
  return {
    title: `${run.value?.title}, step ${stepAt.value + 1}`,
    memberships,
    entries,
    leaders,
    rest: "",
  };
});

export function stopPlayback(): void {
  playback.value = undefined;
}

/** Within a task. It stands at the first step. */
export async function recordSteps(signal: AbortSignal): Promise<void> {
  const [kept, colours] = [run.value, run.value?.groupings[0]?.colours];
  if (!kept || !colours || !canPlay.value) return;
  const steps = await engine.play(requestOf(kept.settings), colours, { signal });
  if (signal.aborted || run.value?.number !== kept.number) return;
  showPart(0);
  batch(() => {
    select(undefined);
    colourBy.value = undefined;
    playback.value = steps;
    goToStep(0);
  });
}

export function record(): void {
  startTask("series", (signal) => recordSteps(signal).then(togglePlaying));
}

export function goToStep(step: number): void {
  batch(() => {
    isPlaying.value = false;
    stepAt.value = Math.min(Math.max(step, 0), (playback.value?.length ?? 1) - 1);
  });
}

export function togglePlaying(): void {
  batch(() => {
    if (stepAt.value + 1 === playback.value?.length) stepAt.value = 0;
    isPlaying.value = !isPlaying.value && playback.value !== undefined;
  });
}

const shown = computed(() => grouping.value?.memberships);
effect(() => {
  shown.value;
  stopPlayback();
});

effect(() => {
  const [steps, at] = [playback.value, stepAt.value];
  if (!steps || !isPlaying.value) return;
  const isAlike = steps[at - 1]?.caption.slice(0, OPENING) === steps[at]?.caption.slice(0, OPENING);
  const next = (): void =>
    batch(() => {
      stepAt.value = at + 1;
      isPlaying.value = at + 2 < steps.length;
    });
  const timer = setTimeout(next, isAlike ? STEP_MS.alike : STEP_MS.new);
  return () => clearTimeout(timer);
});
