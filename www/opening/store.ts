// The browser's store of work, in IndexedDB. Records of every version must open for good:
// docs/exports.md describes them.

import type { Choice } from "coterie-wasm";
import { createStore, delMany, get, getMany, keys, promisifyRequest } from "idb-keyval";
import type { StoredRun } from "../engine/types";
import type { Settings } from "../platform/fragment";
import { LEGACY_READING } from "./network-kind";

export const VERSION = 2;

export interface StoredData {
  files: File[];
  choices: Choice[];
  title: string;
  /** An example is stored by its title. */
  example?: string;
  origin?: Settings;
}

export interface StoredState {
  /** The runs' results are records of their own, because they are large and seldom change. */
  runs: { settings: Settings; colours?: Uint32Array[] }[];
  /** This is the index of the shown run. */
  shown?: number;
  positions?: Float32Array;
  /** This says which run's communities the positions draw apart. */
  groupedBy?: "this" | "other" | "none";
  names?: [key: string, name: string][];
}

/** A work's heading is small, so that all can be listed. */
export interface Heading {
  version: number;
  id: string;
  /** Each write changes this, so a tab can tell that another has written since. */
  revision: string;
  name: string;
  time: number;
  runCount: number;
}

export interface Work extends Heading, StoredData, StoredState {
  runs: (StoredRun & { settings: Settings })[];
}

const store = createStore("coterie", "last-work");

export const newId = (): string => `${Date.now()}-${Math.random()}`;
export const nameOf = ({ files, title, origin }: StoredData): string =>
  origin ? title : files.map(({ name }) => name).join(", ");

/**
 * Writes all or nothing. It resolves to false, and writes nothing, unless the work's stored revision
 * is `expected`. `results` has those that have changed, by the index of their run.
 */
export function writeWork(
  heading: Heading,
  expected: string | undefined,
  records: { data?: StoredData; state: StoredState; results: [number, Blob][] },
): Promise<boolean> {
  const { id } = heading;
  return store("readwrite", async (objects) => {
    const before: Heading | undefined = await promisifyRequest(objects.get(`work/${id}`));
    if (before?.revision !== expected) return false;
    if (records.data) objects.put(records.data, `of/${id}/data`);
    for (const [index, result] of records.results) objects.put(result, `of/${id}/run/${index}`);
    objects.put(records.state, `of/${id}/state`);
    objects.put(heading, `work/${id}`);
    await promisifyRequest(objects.transaction);
    return true;
  });
}

/** A stored blob becomes unreadable when its record is next written, so it is copied. */
const copyOf = async (blob: Blob, name = ""): Promise<File> =>
  new File([await blob.arrayBuffer()], name);

type OldData = StoredData & { version: number; id: string };
type OldResult = Omit<StoredState, "runs"> & {
  version: number;
  id: string;
  settings: Settings;
  result: Blob;
};

/** Version 1 kept one work with one result, under two fixed keys. That becomes a work like any other. */
async function migrate(): Promise<void> {
  const [old, last] = (await getMany(["data", "result"], store)) as [OldData?, OldResult?];
  if (!old || Math.max(old.version, last?.version ?? 0) > VERSION) return;
  const { version, id, ...rest } = old;
  const files = await Promise.all(old.files.map((file) => copyOf(file, file.name)));
  // A result of version 1 has the ids that its files gave then, so they are read as they were.
  const choices = version === 1 ? [...old.choices, LEGACY_READING] : old.choices;
  const data = { ...rest, files, choices };
  const run = last?.id === id ? last : undefined;
  const { positions, groupedBy, names } = run ?? {};
  // Settings leave out the defaults, and version 1 had another one here.
  const defaults = run?.settings.method === "late-fusion" && { fusion: "weighted" };
  const state = {
    runs: run ? [{ settings: { ...defaults, ...run.settings } }] : [],
    shown: run && 0,
    positions,
    groupedBy,
    names,
  };
  const results: [number, Blob][] = run ? [[0, await copyOf(run.result)]] : [];
  const heading = {
    version: VERSION,
    id,
    revision: newId(),
    name: nameOf(data),
    time: Date.now(),
    runCount: results.length,
  };
  // If another tab has done this first, nothing is written twice.
  await writeWork(heading, undefined, { data, state, results });
  await delMany(["data", "result"], store);
}

/** Lists the works, the latest first. */
export async function listWorks(): Promise<Heading[]> {
  await migrate();
  const headings: Heading[] = await store("readonly", (objects) =>
    promisifyRequest(objects.getAll(IDBKeyRange.bound("work/", "work0"))),
  );
  return headings.sort((a, b) => b.time - a.time);
}

export async function readWork(id: string): Promise<Work | undefined> {
  const paths = [`work/${id}`, `of/${id}/data`, `of/${id}/state`];
  const [heading, data, state] = (await getMany(paths, store)) as [
    Heading?,
    StoredData?,
    StoredState?,
  ];
  if (heading && heading.version > VERSION)
    throw new Error("This work was stored by a newer Coterie, and was not opened.");
  if (!heading || !data || !state) return undefined;
  const files = await Promise.all(data.files.map((file) => copyOf(file, file.name)));
  const withResult = async (run: StoredState["runs"][number], index: number) => ({
    ...run,
    result: await copyOf((await get(`of/${id}/run/${index}`, store)) ?? new Blob()),
  });
  return {
    ...heading,
    ...data,
    ...state,
    files,
    runs: await Promise.all(state.runs.map(withResult)),
  };
}

export async function deleteWork(id: string): Promise<void> {
  const isOwn = (key: IDBValidKey): boolean =>
    key === `work/${id}` || `${key}`.startsWith(`of/${id}/`);
  await delMany((await keys(store)).filter(isOwn), store);
}
