// The last work, kept in the browser's IndexedDB. Records of every version must open for good:
// docs/exports.md describes them.

import { effect } from "@preact/signals";
import type { Choice } from "coterie-wasm";
import { clear, createStore, getMany, set } from "idb-keyval";
import type { Run } from "./engine/types";
import { ownNames } from "./naming";
import { data, layout, type OpenData, run, type Settings, storeFailure } from "./state";

const VERSION = 1;

interface StoredData {
  version: number;
  id: string;
  files: File[];
  choices: Choice[];
  title: string;
  /** Its title. */
  example?: string;
  origin?: Settings;
}

/** Apart from the data, which is large and seldom changes. */
export interface StoredResult {
  version: number;
  /** That of its data: another tab may have stored other data since. */
  id: string;
  settings: Settings;
  result: Blob;
  positions?: Float32Array;
  /** Whose communities the positions draw apart. */
  groupedBy?: "this" | "other" | "none";
  names?: [key: string, name: string][];
}

const store = createStore("coterie", "last-work");

async function attempt<T>(failure: string, work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
    storeFailure.value = `The browser's storage is ${isFull ? "full" : "blocked"}, so ${failure}.`;
    return undefined;
  }
}

const NOT_KEPT = "this work will be gone after a reload. Save a project to keep it";

/** Returns the id that its results are stored under. */
export function rememberData({ source, title, example, origin }: OpenData): string {
  const id = `${Date.now()}-${Math.random()}`;
  const record: StoredData = {
    version: VERSION,
    id,
    ...source,
    title,
    example: example?.title,
    origin,
  };
  storeFailure.value = undefined;
  attempt(NOT_KEPT, () => set("data", record, store));
  return id;
}

/** Stores each result as it is shown, and again once its positions have settled. */
export function rememberResults(): void {
  let last: { run?: Run; positions?: Float32Array } = {};
  effect(() => {
    const [found, id] = [run.value, data.value?.storedAs];
    const positions = layout.value?.isSettled ? layout.value.positions : undefined;
    if (found?.isDraft || layout.value?.isHeld) return;
    if (!found || !id || (found === last.run && positions === last.positions)) return;
    last = { run: found, positions };
    const arrangement = layout.value?.arrangement;
    const isOwn = arrangement?.groups === found.groupings[0]?.memberships;
    const record: StoredResult = {
      version: VERSION,
      id,
      settings: found.settings,
      result: found.saved,
      names: [...ownNames],
      groupedBy: arrangement && (!arrangement.groups ? "none" : isOwn ? "this" : "other"),
      positions,
    };
    attempt(NOT_KEPT, () => set("result", record, store));
  });
}

export function lastWork(): Promise<(StoredData & { last?: StoredResult }) | undefined> {
  return attempt("work is not kept across reloads. Save a project to keep it", async () => {
    const records = await getMany(["data", "result"], store);
    const [work, last] = records as [StoredData | undefined, StoredResult | undefined];
    if (!work) return undefined;
    if (work.version > VERSION) {
      storeFailure.value = "The last work was stored by a newer Coterie, and was not opened.";
      return undefined;
    }
    // Copies, since the stored files go when the record is next written.
    const copy = async (file: File): Promise<File> =>
      new File([await file.arrayBuffer()], file.name);
    const files = await Promise.all(work.files.map(copy));
    return { ...work, files, last: last?.id === work.id ? last : undefined };
  });
}

export function forgetWork(): void {
  storeFailure.value = undefined;
  attempt("it could not be cleared", () => clear(store));
}
