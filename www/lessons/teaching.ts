// A lesson drives the workbench: each step opens its data, runs its methods and sets the views.

import { batch, computed, effect, signal } from "@preact/signals";
import { arrangeApart, arrangeByLinks } from "../arranging";
import { type Link, OF_EXAMPLE } from "../link";
import { openFiles, reach } from "../opening";
import { recordSteps, stopPlayback } from "../playing";
import { compute, keep, showPart } from "../runs";
import { select } from "../selection";
import { data, grouping, isChance, isReviewing, layout, run, type Settings } from "../state";
import { fail, startTask, task } from "../tasks";
import { colourBy, comparedWith, drawerView, fit, showView } from "../viewing";
import { type Lesson, readLesson, type Step } from "./format";

const SOURCES = import.meta.glob<string>("../../lessons/*.toml", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** By id: the file's name, without the number that orders it. */
export const builtIn = new Map(
  Object.entries(SOURCES).map(([path, source]) => [
    path.replace(/^.*\/(\d+-)?|\.toml$/g, ""),
    readLesson(path, source),
  ]),
);

export interface Place {
  /** Absent for a lesson that was dropped on the page, which no link can name. */
  id?: string;
  content: Lesson;
  at: number;
}

export const lesson = signal<Place | undefined>(undefined);
export const currentStep = computed(() => lesson.value?.content.steps[lesson.value.at]);
/** What the student has changed in this step. */
export const adjusted = signal<Settings>({});
/** The step's runs, for the table of scores. */
export const stepRuns = signal<{ label: string; number: number }[]>([]);

/** The task that is carrying out a step, if one is. */
let adjusting: AbortController | undefined;

function withChanges(link: Link, changes: Settings): Link {
  const some = (ofExample: boolean): Settings =>
    Object.fromEntries(
      Object.entries(changes).filter(([name]) => name.startsWith(OF_EXAMPLE) === ofExample),
    );
  return {
    ...link,
    origin: { ...link.origin, ...some(true) },
    settings: { ...link.settings, ...some(false) },
  };
}

function setViews({ picture = "network", tab, experiment, colour, part }: Step): void {
  batch(() => {
    showView(picture);
    drawerView.value = experiment ? "experiment" : tab;
    colourBy.value =
      colour === undefined ? undefined : { column: colour === "truth" ? undefined : colour };
    comparedWith.value = stepRuns.value[1]?.number ?? "truth";
    showPart(Math.max(run.value?.groupings.findIndex(({ name }) => name === part) ?? 0, 0));
  });
}

/** A new step is arranged for its own result. Within a step, nodes move only if the data does. */
function arrange({ isUngrouped }: Step, isNew: boolean): void {
  const [now, shown] = [layout.value?.arrangement?.groups, grouping.value?.memberships];
  if (isUngrouped || isChance.value) {
    if (now) arrangeByLinks();
  } else if (isNew && shown && now !== shown) arrangeApart(shown);
}

function carryOut(step: Step, isNew: boolean): void {
  startTask("reading", async (signal) => {
    let changes: Settings;
    // A slider may move on meanwhile. To stop the reading would cost more than to finish it.
    do {
      changes = adjusted.value;
      const before = data.value;
      await reach(withChanges(step.link, changes), signal);
      signal.throwIfAborted();
      const all = [{ label: step.label ?? run.value?.title ?? "", number: run.value?.number ?? 0 }];
      for (const { label, settings } of step.also)
        all.push({ label, number: keep(await compute(settings, signal), settings).number });
      stepRuns.value = all;
      if (isNew || data.value !== before) setViews(step);
      arrange(step, isNew);
      if (step.isPlayed) await recordSteps(signal);
    } while (changes !== adjusted.value);
  });
  const own = task.controller;
  adjusting = own;
  task.done.then(() => {
    if (adjusting === own) adjusting = undefined;
  });
}

export function adjust(changes: Settings): void {
  adjusted.value = { ...adjusted.value, ...changes };
  const isUnderWay = adjusting !== undefined && !adjusting.signal.aborted;
  if (currentStep.value && !isUnderWay) carryOut(currentStep.value, false);
}

export function goTo(place: Place): void {
  const step = place.content.steps[place.at];
  if (!step) return;
  batch(() => {
    lesson.value = place;
    adjusted.value = {};
    stepRuns.value = [];
    isReviewing.value = false;
    stopPlayback();
    select(undefined);
    fit();
  });
  carryOut(step, true);
}

export function leave(): void {
  lesson.value = undefined;
}

effect(() => {
  if (!currentStep.value?.experiment && drawerView.peek() === "experiment")
    drawerView.value = undefined;
});

async function hosted(id: string): Promise<Lesson> {
  const name = `lessons/${encodeURIComponent(id)}.toml`;
  const response =
    import.meta.env.MODE === "single" ? undefined : await fetch(name).catch(() => undefined);
  if (!response?.ok) throw new Error(`This link is to a lesson that is not here: "${id}".`);
  return readLesson(name, await response.text());
}

export async function openLessonById(id: string, step = "1"): Promise<void> {
  try {
    const content = builtIn.get(id) ?? (await hosted(id));
    goTo({
      id,
      content,
      at: Math.min(Math.max(Number.parseInt(step, 10) || 1, 1), content.steps.length) - 1,
    });
  } catch (error) {
    fail(error, true);
  }
}

/** Files from the user are a lesson, or else data, which ends any lesson. */
export function receive(getFiles: () => Promise<File[]>): void {
  openFiles(async () => {
    const files = await getFiles();
    const [only] = files;
    if (files.length > 1 || !only?.name.toLowerCase().endsWith(".toml")) {
      leave();
      return files;
    }
    // The lesson's task takes the place of this one.
    goTo({ content: readLesson(only.name, await only.text()), at: 0 });
    return [];
  });
}
