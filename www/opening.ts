// The ways in for data: files, examples, generators, a change of how to read it, and the last work.

import { batch } from "@preact/signals";
import type { Choice } from "coterie-wasm";
import { runAgain } from "./actions";
import { forgetLayout, recallGrouping, standAt } from "./arranging";
import { Refused } from "./engine/client";
import { withFiles } from "./engine/joining";
import type { Graph, Request, Source } from "./engine/types";
import { type Example, examples, fetchFiles } from "./examples";
import { generatedBy, type Link, originOf } from "./link";
import { learnNames, ownNames } from "./naming";
import { registry } from "./registry";
import { detect, forgetRuns, keep, present } from "./runs";
import { areSame, settings, settingsOf, storeSettings } from "./settings";
import { activity, data, type OpenData } from "./state";
import { forgetWork, lastWork, rememberData, type StoredResult } from "./store";
import { cancel, engine, startTask, task } from "./tasks";
import { resetViews } from "./viewing";

type About = Pick<OpenData, "title" | "example" | "origin" | "otherWay" | "storedAs">;

interface Plan {
  source: Source;
  about: About;
  /** The files may belong with those that are open. */
  mayJoin?: boolean;
  /** These are the files that are open. */
  isReadAnew?: boolean;
  /** It is not to be stored. */
  isPassing?: boolean;
  /** The last work is being opened, perhaps with a result. */
  stored?: Partial<StoredResult>;
}

const OWN_DATA = { title: "Data" };

/** Files that were no network by themselves, such as ground truth that came first. */
let waiting: File[] = [];

function haveSameLinks(a: Graph | undefined, b: Graph): boolean {
  const isSame = a?.degrees.length === b.degrees.length && a.edges.length === b.edges.length;
  return isSame && b.edges.length > 0 && a.edges.every((node, at) => node === b.edges[at]);
}

async function carryOut(
  { source, about, mayJoin, isPassing, isReadAnew, stored }: Plan,
  signal: AbortSignal,
): Promise<void> {
  const before = data.value;
  const { saved, ...opened } = await engine.open(
    source,
    mayJoin ? before?.source : undefined,
    signal,
  );
  waiting = [];
  const otherWay =
    mayJoin && before && !saved
      ? {
          wasAdded: opened.wasAdded,
          source: opened.wasAdded ? source : withFiles(before.source, source.files),
        }
      : about.otherWay;
  const next = { ...opened, ...about, otherWay };
  const positions = stored?.positions ?? saved?.positions;
  const isSameNetwork = haveSameLinks(before?.graph, next.graph);
  batch(() => {
    if (positions?.length === 2 * next.summary.nodes) standAt(positions);
    else if (!isSameNetwork) forgetLayout();
    if (!isSameNetwork && !opened.wasAdded && !isReadAnew) ownNames.clear();
    for (const [key, name] of stored?.names ?? []) ownNames.set(key, name);
    data.value = {
      ...next,
      storedAs: isPassing ? undefined : (about.storedAs ?? rememberData(next)),
    };
    forgetRuns(isSameNetwork);
    resetViews(next.summary, isSameNetwork);
  });
  if (!signal.aborted) task.kind = "run";

  const earlier = stored ? stored.result && (await engine.restore(stored.result)) : saved?.run;
  signal.throwIfAborted();
  if (!earlier) return detect(signal);
  learnNames(earlier);
  recallGrouping(stored?.groupedBy, earlier);
  if (!stored) storeSettings({ threads: settings.value.threads ?? "", ...settingsOf(earlier) });
  const kept = keep(earlier, stored?.settings ?? settings.value);
  // A link's own settings are run, and the stored result stays among the runs.
  return areSame(kept.settings, settings.value) ? present(kept, signal) : detect(signal);
}

function open(plan: (signal: AbortSignal) => Promise<Plan>): void {
  startTask("reading", async (signal) => carryOut(await plan(signal), signal));
}

export function openFiles(getFiles: () => Promise<File[]>): void {
  startTask("reading", async (signal) => {
    const source = withFiles({ files: waiting, choices: [] }, await getFiles());
    await carryOut({ source, about: OWN_DATA, mayJoin: true }, signal).catch((error) => {
      if (error instanceof Refused && error.isIncomplete && !data.value) waiting = source.files;
      throw error;
    });
  });
}

async function planExample(example: Example): Promise<Plan> {
  const about = { title: example.title, example, origin: { example: example.id } };
  return { source: { files: await fetchFiles(example), choices: [] }, about };
}

async function planGenerated(request: Request, signal: AbortSignal): Promise<Plan> {
  const about = { title: "Generated network", origin: originOf(request) };
  return { source: { files: await engine.generate(request, signal), choices: [] }, about };
}

export function openExample(example: Example): void {
  open(() => planExample(example));
}

export function openGenerated(request: Request): void {
  open((signal) => planGenerated(request, signal));
}

async function planLink(
  { origin, choices }: Link,
  isPassing: boolean,
  signal: AbortSignal,
): Promise<Plan> {
  const example = examples.find(({ id }) => id === origin.example);
  const isModel = registry.generators.some(({ id }) => id === origin.example);
  if (!example && !isModel)
    throw new Error(`This link is to an example that is not here: "${origin.example}".`);
  const plan = await (example ? planExample(example) : planGenerated(generatedBy(origin), signal));
  return { ...plan, source: { ...plan.source, choices }, isPassing };
}

/** A link is followed too lightly to cost the user their own stored work. */
function openLink(link: Link, isPassing: boolean): void {
  open((signal) => planLink(link, isPassing, signal));
}

/** Within a task: shows the link's result, and opens its example unless that is open. */
export async function reach(link: Link, signal: AbortSignal): Promise<void> {
  storeSettings({ ...link.settings, threads: settings.value.threads ?? "" });
  if (!isOf(link, data.value?.origin, data.value?.source.choices ?? []))
    return carryOut(await planLink(link, true, signal), signal);
  task.kind = "run";
  return detect(signal);
}

function isOf(link: Link, origin: OpenData["origin"], choices: Choice[]): boolean {
  return (
    areSame(link.origin, origin ?? {}) && JSON.stringify(link.choices) === JSON.stringify(choices)
  );
}

export function followLink(link: Link): void {
  const open = data.value;
  storeSettings(link.settings);
  if (!link.origin.example || isOf(link, open?.origin, open?.source.choices ?? [])) runAgain();
  else openLink(link, open !== undefined);
}

/** Opens just these, whatever is open now. */
export function openSource(source: Source): void {
  open(async () => ({ source, about: OWN_DATA }));
}

/** Reads the data again. An empty value takes back the choice. */
export function choose(...changes: Choice[]): void {
  const current = data.value;
  if (!current) return;
  const { title, example, origin, source, storedAs } = current;
  const isKept = ({ what, of }: Choice): boolean =>
    changes.every((change) => change.what !== what || change.of !== of);
  const choices = [
    ...source.choices.filter(isKept),
    ...changes.filter(({ value }) => value !== ""),
  ];
  open(async () => ({
    source: { ...source, choices },
    about: { title, example, origin },
    isPassing: !storedAs,
    isReadAnew: true,
  }));
}

/** A link's own example and settings win over those of the last work. */
export async function openAtStart(link: Link): Promise<void> {
  const work = await lastWork();
  if (data.value || activity.value.kind === "working") return;
  if (link.origin.example && !isOf(link, work?.origin, work?.choices ?? [])) {
    return openLink(link, work !== undefined);
  }
  if (!work) return;
  const { files, choices, title, origin, id, last } = work;
  if (last && areSame(settings.value, {})) storeSettings({ ...last.settings, ...settings.value });
  const example = examples.find((each) => each.title === work.example);
  open(async () => ({
    source: { files, choices },
    about: { title, example, origin: origin ?? (example && { example: example.id }), storedAs: id },
    stored: last ?? {},
  }));
}

export function closeAndForget(): void {
  const isStored = data.value?.storedAs !== undefined;
  cancel();
  waiting = [];
  batch(() => {
    data.value = undefined;
    activity.value = { kind: "idle" };
    forgetLayout();
    ownNames.clear();
    forgetRuns(false);
    resetViews(undefined, false);
  });
  engine.close();
  if (isStored) forgetWork();
}
