// Opens data from files, examples, generators, links and the last work, and then runs it.

import { batch } from "@preact/signals";
import type { Choice } from "coterie-wasm";
import { type Example, examples, fetchExampleFiles } from "../data/examples";
import { data, type OpenData } from "../data/open-data";
import { OpenError } from "../engine/client";
import { withFiles } from "../engine/joining";
import { registry } from "../engine/registry";
import type { Graph, Request, Source } from "../engine/types";
import { forgetLayout, restoreArrangement, restorePositions } from "../picture/layout";
import { isReviewing, resetViews } from "../picture/views";
import { generatorRequestOf, type Link, originOf, type Settings } from "../platform/fragment";
import { runAgain } from "../runs/actions";
import { collectCustomNames, customNames } from "../runs/custom-names";
import { areSameSettings, settingsOf } from "../runs/request";
import { forgetRuns, presentRun, recordRun, runCurrentSettings } from "../runs/running";
import { scopeSettings, withoutScope } from "../runs/scope";
import { replaceSettings, settings } from "../runs/settings";
import { activity, cancelTask, dismissMessage, finishReading } from "../tasks/activity";
import { engine, startTask } from "../tasks/engine";
import { LEGACY_READING } from "./network-kind";
import { clearLastWork, loadLastWork, type StoredResult, storeData } from "./stored-work";

type Provenance = Pick<OpenData, "title" | "example" | "origin" | "alternative" | "storageId">;

interface OpenPlan {
  source: Source;
  provenance: Provenance;
  /** The files are added to the open ones if they belong together. */
  mayJoin?: boolean;
  /** The open files are being read again with other choices. */
  isReread?: boolean;
  /** The data must not replace the work that the browser has stored. */
  isTransient?: boolean;
  /** The data comes from a link, whose scope is meant for it. */
  isLinked?: boolean;
  /** This is set when the last work is reopened, and holds its result if it had one. */
  stored?: Partial<StoredResult>;
}

const USER_DATA = { title: "Data" };

/** Files that are no network by themselves, such as ground truth, wait here for the next drop. */
let incompleteFiles: File[] = [];

/**
 * The page's first URL had this scope and named no data. It is meant for the files that the user
 * opens next, even if the last work is restored before that.
 */
let awaitedScope: Settings | undefined;

/** A scope speaks of the columns and values of one network, so it does not pass to the next. */
function releaseScope(replacesData: boolean): void {
  const isAwaited = awaitedScope && areSameSettings(awaitedScope, scopeSettings(settings.value));
  if (replacesData && !isAwaited) replaceSettings(withoutScope(settings.value));
  awaitedScope = undefined;
}

function haveSameLinks(a: Graph | undefined, b: Graph): boolean {
  const isSame = a?.degrees.length === b.degrees.length && a.edges.length === b.edges.length;
  return isSame && b.edges.length > 0 && a.edges.every((node, index) => node === b.edges[index]);
}

async function openAndRun(
  { source, provenance, mayJoin, isTransient, isReread, isLinked, stored }: OpenPlan,
  signal: AbortSignal,
): Promise<void> {
  const previous = data.value;
  const { saved, ...opened } = await engine.open(
    source,
    mayJoin ? previous?.source : undefined,
    signal,
  );
  incompleteFiles = [];
  const alternative =
    mayJoin && previous && !saved
      ? {
          wasAdded: opened.wasAdded,
          source: opened.wasAdded ? source : withFiles(previous.source, source.files),
        }
      : provenance.alternative;
  const next = { ...opened, ...provenance, alternative };
  const positions = stored?.positions ?? saved?.positions;
  const isSameNetwork = haveSameLinks(previous?.graph, next.graph);
  const isOtherData = !isSameNetwork && !opened.wasAdded && !isReread;
  batch(() => {
    if (positions?.length === 2 * next.summary.nodes) restorePositions(positions);
    else if (!isSameNetwork) forgetLayout();
    if (isOtherData) customNames.clear();
    if (!isLinked && !isReread && !stored) releaseScope(isOtherData && previous !== undefined);
    for (const [key, name] of stored?.names ?? []) customNames.set(key, name);
    data.value = {
      ...next,
      storageId: isTransient ? undefined : (provenance.storageId ?? storeData(next)),
    };
    forgetRuns(isSameNetwork);
    resetViews(next.summary, isSameNetwork);
  });
  finishReading(signal);

  const savedRun = stored ? stored.result && (await engine.restore(stored.result)) : saved?.run;
  signal.throwIfAborted();
  if (!savedRun) return runCurrentSettings(signal);
  collectCustomNames(savedRun);
  restoreArrangement(stored?.groupedBy, savedRun);
  if (!stored) replaceSettings({ threads: settings.value.threads ?? "", ...settingsOf(savedRun) });
  const record = recordRun(savedRun, stored?.settings ?? settings.value);
  // A link's own settings are run, and the stored result stays among the runs.
  return areSameSettings(record.settings, settings.value)
    ? presentRun(record, signal)
    : runCurrentSettings(signal);
}

function startOpening(plan: (signal: AbortSignal) => Promise<OpenPlan>): void {
  startTask("reading", async (signal) => openAndRun(await plan(signal), signal));
}

export function openFiles(getFiles: () => Promise<File[]>): void {
  startTask("reading", async (signal) => {
    const source = withFiles({ files: incompleteFiles, choices: [] }, await getFiles());
    await openAndRun({ source, provenance: USER_DATA, mayJoin: true }, signal).catch((error) => {
      if (error instanceof OpenError && error.isIncomplete && !data.value)
        incompleteFiles = source.files;
      throw error;
    });
  });
}

async function planExample(example: Example): Promise<OpenPlan> {
  const provenance = { title: example.title, example, origin: { example: example.id } };
  return { source: { files: await fetchExampleFiles(example), choices: [] }, provenance };
}

async function planGenerated(request: Request, signal: AbortSignal): Promise<OpenPlan> {
  const provenance = { title: "Generated network", origin: originOf(request) };
  return { source: { files: await engine.generate(request, signal), choices: [] }, provenance };
}

export function openExample(example: Example): void {
  startOpening(() => planExample(example));
}

export function openGenerated(request: Request): void {
  startOpening((signal) => planGenerated(request, signal));
}

async function planLink(
  { origin, choices }: Link,
  isTransient: boolean,
  signal: AbortSignal,
): Promise<OpenPlan> {
  const example = examples.find(({ id }) => id === origin.example);
  const isGenerator = registry.generators.some(({ id }) => id === origin.example);
  if (!example && !isGenerator)
    throw new Error(`This link is to an example that is not here: "${origin.example}".`);
  const plan = await (example
    ? planExample(example)
    : planGenerated(generatorRequestOf(origin), signal));
  return { ...plan, source: { ...plan.source, choices }, isTransient, isLinked: true };
}

/** People follow links casually, so a link's data must not overwrite their stored work. */
function openLink(link: Link, isTransient: boolean): void {
  startOpening((signal) => planLink(link, isTransient, signal));
}

/** Shows a link's result, opening its example if need be. Call it within a task. */
export async function showLink(link: Link, signal: AbortSignal): Promise<void> {
  replaceSettings({ ...link.settings, threads: settings.value.threads ?? "" });
  if (!linksToData(link, data.value?.origin, data.value?.source.choices ?? []))
    return openAndRun(await planLink(link, true, signal), signal);
  finishReading(signal);
  return runCurrentSettings(signal);
}

function linksToData(link: Link, origin: OpenData["origin"], choices: Choice[]): boolean {
  return (
    areSameSettings(link.origin, origin ?? {}) &&
    JSON.stringify(link.choices) === JSON.stringify(choices)
  );
}

export function followLink(link: Link): void {
  const dataset = data.value;
  replaceSettings(link.settings);
  if (!link.origin.example || linksToData(link, dataset?.origin, dataset?.source.choices ?? []))
    runAgain();
  else openLink(link, dataset !== undefined);
}

/** Opens these files alone, without adding them to the open ones. */
export function openSource(source: Source): void {
  startOpening(async () => ({ source, provenance: USER_DATA }));
}

/** Reads the open files again with changed choices. An empty value withdraws a choice. */
export function rereadWith(...changes: Choice[]): void {
  const current = data.value;
  if (!current) return;
  const { title, example, origin, source, storageId } = current;
  const isKept = ({ what, of }: Choice): boolean =>
    changes.every((change) => change.what !== what || change.of !== of);
  const choices = [
    ...source.choices.filter(isKept),
    ...changes.filter(({ value }) => value !== ""),
  ];
  startOpening(async () => ({
    source: { ...source, choices },
    provenance: { title, example, origin },
    isTransient: !storageId,
    isReread: true,
  }));
}

/** A link's own example and settings win over those of the last work. */
export async function openAtStart(link: Link): Promise<void> {
  const loaded = await loadLastWork();
  const work = loaded === "newer" ? undefined : loaded;
  if (data.value || activity.value.kind === "working") return;
  // The URL that version 1 left beside its work lacks the choice that the work has since been given.
  const isToWork = [
    work?.choices,
    work?.choices.filter((choice) => choice !== LEGACY_READING),
  ].some((choices = []) => linksToData(link, work?.origin, choices));
  if (link.origin.example && !isToWork) return openLink(link, loaded !== undefined);
  if (!work) return;
  const { files, choices, title, origin, id, lastResult } = work;
  const scope = scopeSettings(link.settings);
  if (!link.origin.example && !areSameSettings(scope, scopeSettings(lastResult?.settings ?? {})))
    awaitedScope = scope;
  if (lastResult && areSameSettings(settings.value, {}))
    replaceSettings({ ...lastResult.settings, ...settings.value });
  const example = examples.find((candidate) => candidate.title === work.example);
  startOpening(async () => ({
    source: { files, choices },
    provenance: {
      title,
      example,
      origin: origin ?? (example && { example: example.id }),
      storageId: id,
    },
    stored: lastResult ?? {},
  }));
}

export function closeAndForget(): void {
  const isStored = data.value?.storageId !== undefined;
  cancelTask();
  incompleteFiles = [];
  batch(() => {
    data.value = undefined;
    isReviewing.value = false;
    replaceSettings(withoutScope(settings.value));
    dismissMessage();
    forgetLayout();
    customNames.clear();
    forgetRuns(false);
    resetViews(undefined, false);
  });
  engine.close();
  if (isStored) clearLastWork();
}
