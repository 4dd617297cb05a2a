// Every run on the open data is kept, and one is shown.

import { batch } from "@preact/signals";
import { arrangeFirst } from "./arranging";
import type { Grouping, Progress, Run } from "./engine/types";
import { withOwnNames } from "./naming";
import { requireRoom } from "./room";
import { dropCommunity } from "./selection";
import { areSame, requestOf, settings, settingsOf, storeSettings } from "./settings";
import { activity, grouping, type KeptRun, run, runs, type Settings, shownPart } from "./state";
import { cancel, engine, fail, task } from "./tasks";

/** The colours to carry on, after the same network has been read anew. */
let inherited: Grouping | undefined;

export function showPart(part: number): void {
  batch(() => {
    shownPart.value = part;
    dropCommunity();
  });
}

function show(next: KeptRun | undefined): void {
  batch(() => {
    const isSame = next?.groupings[shownPart.value]?.memberships === grouping.value?.memberships;
    run.value = next;
    if (!isSame) showPart(0);
  });
}

/** Their scores and facts would not hold for data that is read another way. */
export function forgetRuns(keepsColours: boolean): void {
  inherited = keepsColours ? (grouping.value ?? inherited) : undefined;
  runs.value = [];
  show(undefined);
}

/** The same settings give the same result, so an earlier run with them only gets the new time. */
export function keep(found: Run, typed: Settings, isDraft = false): KeptRun {
  const twin = runs.value.find(
    (each) => each.threads > 0 && areSame(settingsOf(each), settingsOf(found)),
  );
  const lasting = runs.value.filter((each) => !each.isDraft || each === twin);
  const { seconds, threads } = found;
  const kept = twin
    ? { ...twin, seconds, threads, settings: typed, isDraft: isDraft && twin.isDraft }
    : { ...found, number: (lasting.at(-1)?.number ?? 0) + 1, settings: typed, isDraft };
  runs.value = twin ? lasting.map((each) => (each === twin ? kept : each)) : [...lasting, kept];
  return kept;
}

/** Gives each community the colour of the one that it carries on. */
async function recolour({ groupings }: Run): Promise<void> {
  let earlier = run.value?.groupings[0] ?? inherited;
  for (const each of groupings) {
    if (earlier)
      each.colours = await engine.ask("colours", [
        earlier.memberships,
        earlier.colours,
        each.memberships,
      ]);
    earlier = groupings[0];
  }
}

/** `reworded` can make the progress of this run that of a series. */
export async function compute(
  typed: Settings,
  signal: AbortSignal,
  reworded = (progress: Progress): Progress => progress,
): Promise<Run> {
  const onProgress = (progress: Progress): void => {
    activity.value = { kind: "working", progress: reworded(progress) };
  };
  const request = requestOf(typed);
  await requireRoom(request, signal);
  const found = await engine.detect(request, { signal, onProgress });
  const named = await withOwnNames(found);
  await recolour(named);
  signal.throwIfAborted();
  return named;
}

export async function present(kept: KeptRun, signal: AbortSignal): Promise<void> {
  await arrangeFirst(kept);
  if (!signal.aborted) show(kept);
}

/** Runs the current settings or, as a draft, those with `changes`. */
export async function detect(signal: AbortSignal, changes?: Settings): Promise<void> {
  const typed = { ...settings.value, ...changes };
  await present(keep(await compute(typed, signal), typed, changes !== undefined), signal);
}

export function openRun(kept: KeptRun): void {
  if (task.kind === "reading") return;
  if (task.kind === "run") cancel();
  batch(() => {
    if (activity.value.kind !== "working") activity.value = { kind: "idle" };
    storeSettings({ ...kept.settings, threads: settings.value.threads ?? "" });
    show(kept);
  });
  arrangeFirst(kept).catch(fail);
}

/** The parameters that are not the defaults, and any other seed. */
export function departures(kept: Run): string {
  const { method: _, seed, ...changed } = settingsOf(kept);
  const all = Object.entries({ ...changed, seed: seed === "1" ? "" : seed }).filter(
    ([, value]) => value,
  );
  return all.map(([name, value]) => `${name} = ${value}`).join(", ");
}

export function titleOf(kept: KeptRun): string {
  return [`Run ${kept.number}: ${kept.title}`, departures(kept)].filter(Boolean).join(", ");
}
