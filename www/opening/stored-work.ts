// The last work, kept in the browser's IndexedDB. Records of every version must open for good:
// docs/exports.md describes them.

import { effect, signal } from "@preact/signals";
import type { Choice } from "coterie-wasm";
import { clear, createStore, getMany, set } from "idb-keyval";
import { data, type OpenData } from "../data/open-data";
import type { Run } from "../engine/types";
import { layout } from "../picture/layout";
import type { Settings } from "../platform/fragment";
import { customNames } from "../runs/custom-names";
import { shownRun } from "../runs/records";
import { LEGACY_READING } from "./network-kind";

const VERSION = 2;

interface StoredData {
  version: number;
  id: string;
  files: File[];
  choices: Choice[];
  title: string;
  /** An example is stored by its title. */
  example?: string;
  origin?: Settings;
}

/** The result is a record of its own, because the data is large and seldom changes. */
export interface StoredResult {
  version: number;
  /** This is the id of the result's data. Another tab may have stored other data since. */
  id: string;
  settings: Settings;
  result: Blob;
  positions?: Float32Array;
  /** This says which run's communities the positions draw apart. */
  groupedBy?: "this" | "other" | "none";
  names?: [key: string, name: string][];
}

export const storageFailure = signal<string | undefined>(undefined);

const store = createStore("coterie", "last-work");

async function tryStorage<T>(consequence: string, work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
    storageFailure.value = `The browser's storage is ${isFull ? "full" : "blocked"}, so ${consequence}.`;
    return undefined;
  }
}

const NOT_STORED = "this work will be gone after a reload. Save a project to keep it";

/** Stores the data, and returns the id that its results are stored under. */
export function storeData({ source, title, example, origin }: OpenData): string {
  const id = `${Date.now()}-${Math.random()}`;
  const record: StoredData = {
    version: VERSION,
    id,
    ...source,
    title,
    example: example?.title,
    origin,
  };
  storageFailure.value = undefined;
  tryStorage(NOT_STORED, () => set("data", record, store));
  return id;
}

/** Stores each result as it is shown, and again once its positions have settled. */
export function autosaveResults(): void {
  let last: { run?: Run; positions?: Float32Array } = {};
  effect(() => {
    const shown = shownRun.value;
    const id = data.value?.storageId;
    const positions = layout.value?.isSettled ? layout.value.positions : undefined;
    if (shown?.isDraft || layout.value?.isDragging) return;
    if (!shown || !id || (shown === last.run && positions === last.positions)) return;
    last = { run: shown, positions };
    const arrangement = layout.value?.arrangement;
    const isGroupedByShown = arrangement?.groups === shown.groupings[0]?.memberships;
    const record: StoredResult = {
      version: VERSION,
      id,
      settings: shown.settings,
      result: shown.saved,
      names: [...customNames],
      groupedBy:
        arrangement && (!arrangement.groups ? "none" : isGroupedByShown ? "this" : "other"),
      positions,
    };
    tryStorage(NOT_STORED, () => set("result", record, store));
  });
}

export type LastWork = StoredData & { lastResult?: StoredResult };

/** Resolves to "newer" for work that a later release has stored, which must be left as it is. */
export function loadLastWork(): Promise<LastWork | "newer" | undefined> {
  return tryStorage("work is not kept across reloads. Save a project to keep it", async () => {
    const records = await getMany(["data", "result"], store);
    const [work, last] = records as [StoredData | undefined, StoredResult | undefined];
    if (!work) return undefined;
    const lastResult = last?.id === work.id ? last : undefined;
    if (Math.max(work.version, lastResult?.version ?? 0) > VERSION) {
      storageFailure.value = "The last work was stored by a newer Coterie, and was not opened.";
      return "newer";
    }
    // The files are copied, because the stored ones become unreadable when the record is next
    // written.
    const copy = async (file: File): Promise<File> =>
      new File([await file.arrayBuffer()], file.name);
    const files = await Promise.all(work.files.map(copy));
    // A result of version 1 has the ids that its files gave then, so they are read as they were.
    const choices = work.version === 1 ? [...work.choices, LEGACY_READING] : work.choices;
    return { ...work, files, choices, lastResult };
  });
}

export function clearLastWork(): void {
  storageFailure.value = undefined;
  tryStorage("it could not be cleared", () => clear(store));
}
