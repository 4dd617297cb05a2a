// The ways in for data: files, examples, generators, a change of how to read it, and the last work.

import { batch } from "@preact/signals";
import type { Choice } from "coterie-wasm";
import { runAgain } from "./actions";
import { forgetLayout, standAt } from "./arranging";
import { Refused } from "./engine/client";
import { withFiles } from "./engine/joining";
import type { Graph, Request, Run, Source } from "./engine/types";
import { type Example, examples, fetchFiles } from "./examples";
import { generatedBy, inFragment, type Link, originOf } from "./link";
import { detect, forgetRuns, keep, present } from "./runs";
import { areSame, settings, settingsOf, storeSettings } from "./settings";
import { activity, data, type OpenData, registry } from "./state";
import { forgetWork, lastWork, rememberData } from "./store";
import { cancel, engine, startTask, task } from "./tasks";
import { resetViews } from "./viewing";

type About = Pick<OpenData, "title" | "example" | "origin" | "otherWay" | "storedAs">;

interface Plan {
  source: Source;
  about: About;
  /** The files may belong with those that are open. */
  mayJoin?: boolean;
  /** It is not to be stored. */
  isPassing?: boolean;
  stored?: { result?: Blob; positions?: Float32Array };
}

const OWN_DATA = { title: "Data" };

/** Files that were no network by themselves, such as ground truth that came first. */
let waiting: File[] = [];

function haveSameLinks(a: Graph | undefined, b: Graph): boolean {
  const isSame = a?.degrees.length === b.degrees.length && a.edges.length === b.edges.length;
  return isSame && b.edges.length > 0 && a.edges.every((node, at) => node === b.edges[at]);
}

async function carryOut(
  { source, about, mayJoin, isPassing, stored }: Plan,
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
    data.value = {
      ...next,
      storedAs: isPassing ? undefined : (about.storedAs ?? rememberData(next)),
    };
    forgetRuns(isSameNetwork);
    resetViews(next.summary, isSameNetwork);
  });
  if (!signal.aborted) task.kind = "run";

  registry.value ??= await engine.registry();
  let earlier: Run | undefined = stored ? undefined : saved?.run;
  if (earlier)
    storeSettings({
      threads: settings.value.threads ?? "",
      ...settingsOf(earlier, registry.value),
    });
  if (stored?.result) earlier = await engine.restore(stored.result);
  if (!earlier) return detect(signal);
  signal.throwIfAborted();
  await present(keep(earlier, settings.value), signal);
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

/** A link is followed too lightly to cost the user their own stored work. */
function openLink({ origin, choices }: Link, isPassing: boolean): void {
  open(async (signal) => {
    registry.value ??= await engine.registry();
    const example = examples.find(({ id }) => id === origin.example);
    const isModel = registry.value.generators.some(({ id }) => id === origin.example);
    if (!example && !isModel)
      throw new Error(`This link is to an example that is not here: "${origin.example}".`);
    const plan = await (example
      ? planExample(example)
      : planGenerated(generatedBy(origin), signal));
    return { ...plan, source: { ...plan.source, choices }, isPassing };
  });
}

function isOf(link: Link, origin: OpenData["origin"], choices: Choice[]): boolean {
  return (
    areSame(link.origin, origin ?? {}) && JSON.stringify(link.choices) === JSON.stringify(choices)
  );
}

/** After the user has changed the URL's fragment. */
export function followFragment(): void {
  const [link, open] = [inFragment(), data.value];
  storeSettings(link.settings);
  if (!link.origin.example || isOf(link, open?.origin, open?.source.choices ?? [])) runAgain();
  else openLink(link, open !== undefined && (!open.origin || !open.storedAs));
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
  }));
}

/** A link's own example and settings win over those of the last work. */
export async function openAtStart(): Promise<void> {
  const [link, work] = [inFragment(), await lastWork()];
  if (data.value || activity.value.kind === "working") return;
  if (link.origin.example && !isOf(link, work?.origin, work?.choices ?? [])) {
    return openLink(link, work !== undefined && !work.origin);
  }
  if (!work) return;
  const { files, choices, title, origin, id, last } = work;
  if (last && areSame(settings.value, {})) storeSettings({ ...last.settings, ...settings.value });
  const result = last && areSame(settings.value, last.settings) ? last.result : undefined;
  const example = examples.find((each) => each.title === work.example);
  const stored = { result, positions: last?.positions };
  open(async () => ({
    source: { files, choices },
    about: { title, example, origin: origin ?? (example && { example: example.id }), storedAs: id },
    stored,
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
    forgetRuns(false);
    resetViews(undefined, false);
  });
  engine.close();
  if (isStored) forgetWork();
}
