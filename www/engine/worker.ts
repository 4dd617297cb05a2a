// The worker that owns the engine. Each call blocks it until done; client.ts takes turns for it.

import { expose, transfer } from "comlink";
import * as wasm from "coterie-wasm";
import { belongTogether, standsAlone, withFiles } from "./joining";
import { canShareMemory, surroundings } from "./thread";
import type {
  Arrangement,
  Drawing,
  Named,
  NewName,
  NotOpened,
  Opened,
  Question,
  Request,
  Run,
  Slice,
  Source,
  Started,
  StartOptions,
} from "./types";

const PAGE_BYTES = 2 ** 16;
/** Room for the stack and the static data of the engine. */
const INITIAL_PAGES = 256;
/** Some phones refuse to reserve the full 4 GiB. */
const MAXIMUM_PAGES = [2 ** 32, 2 ** 30, 2 ** 28].map((bytes) => bytes / PAGE_BYTES);
const PROGRESS_INTERVAL_MS = 100;
/** Large enough for the browser to take note, and read in a moment. */
const REHEARSED = Object.entries({ nodes: "2000", communities: "8", degree: "20" });

const { parent } = surroundings();
let opened: wasm.OpenNetwork | undefined;

function sharedMemory(): { memory: WebAssembly.Memory; mostMemory: number } {
  for (const maximum of MAXIMUM_PAGES) {
    try {
      const memory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum, shared: true });
      return { memory, mostMemory: maximum * PAGE_BYTES };
    } catch {
      // The next is smaller.
    }
  }
  throw new Error("This browser gives no memory to the engine. Close some tabs, or try another.");
}

function network(): wasm.OpenNetwork {
  if (!opened) throw new Error("No network is open.");
  return opened;
}

interface Read {
  network: wasm.OpenNetwork;
  summary: wasm.Summary;
  saved?: wasm.Run;
}

const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

async function contentsOf(files: Named[]): Promise<[names: string[], contents: Uint8Array[]]> {
  return [
    files.map((file) => file.name),
    await Promise.all(files.map(({ blob }) => bytesOf(blob))),
  ];
}

type Attempt = Read | { refusal: wasm.Refusal };

async function read(source: Source<Named>): Promise<Attempt> {
  try {
    const network = new wasm.OpenNetwork(...(await contentsOf(source.files)), source.choices);
    return { network, summary: network.summary(), saved: network.takeSavedRun() };
  } catch (thrown) {
    if (thrown instanceof Error) throw thrown;
    return { refusal: thrown as wasm.Refusal };
  }
}

function discard(unused: Attempt): void {
  if ("refusal" in unused) return;
  unused.saved?.free();
  unused.network.free();
}

async function perhapsAdded(alone: Attempt, together: Source<Named>): Promise<Attempt> {
  const open = network().summary();
  if ("summary" in alone && (alone.saved || standsAlone(alone.summary, open))) return alone;
  const both = await read(together);
  // An error that shows only beside the earlier files must not cost the user those.
  const needsMore = "refusal" in alone ? alone.refusal.is_incomplete : alone.summary.edges === 0;
  const isAdded = "refusal" in both ? needsMore : belongTogether(both.summary, open);
  discard(isAdded ? alone : both);
  return isAdded ? both : alone;
}

/** Copies all that the page needs out of the engine, so that it outlives this worker. */
function unpack(run: wasm.Run, seconds: number): Run {
  const [json, saved, view] = [new Blob([run.json()]), new Blob([run.saved()]), run.view()];
  run.free();
  const groupings = view.groupings.map((each) => ({
    ...each,
    colours: Uint32Array.from(each.communities.keys()),
  }));
  return { ...view, groupings, seconds, json, saved };
}

/** Passes progress on, but not more often than it can be read. */
function listener(): wasm.Listener {
  let last = { step: "", at: 0 };
  return (step, done, threads) => {
    if (step === last.step && performance.now() - last.at < PROGRESS_INTERVAL_MS) return;
    last = { step, at: performance.now() };
    parent.postMessage({ progress: { step, done, threads } });
  };
}

const api = {
  async start({ module, threads, failureChannel }: StartOptions): Promise<Started> {
    const { memory, mostMemory } = sharedMemory();
    await wasm.default({ module_or_path: module, memory });
    wasm.reportFailures(failureChannel);
    if (threads > 1) await wasm.initThreadPool(threads);
    const flagAddress = wasm.cancelFlag();
    return {
      mostMemory,
      cancelFlag: canShareMemory ? new Uint8Array(memory.buffer, flagAddress, 1) : undefined,
    };
  },

  /** Makes this worker one of another's threads. */
  async joinPool(
    module: WebAssembly.Module,
    memory: WebAssembly.Memory,
    receiver: number,
  ): Promise<void> {
    await wasm.default({ module_or_path: module, memory });
    // It never returns, so the answer must go first.
    setTimeout(() => wasm.wbg_rayon_start_worker(receiver));
  },

  /** With `earlier`, the files may be added to those. If it fails, the open network stays. */
  async open(source: Source<Named>, earlier?: Source<Named>): Promise<Opened | NotOpened> {
    const alone = await read(source);
    const next = earlier ? await perhapsAdded(alone, withFiles(earlier, source.files)) : alone;
    const wasAdded = next !== alone;
    if ("refusal" in next) return { ...next, wasAdded };
    const { network, summary, saved } = next;
    if (!network.hasLinksOrAttributes()) {
      discard(next);
      const names = source.files.map((file) => file.name).join(", ");
      const message = `There are no links in ${names}, and no attributes that nodes share. Add a table with the columns source and target.`;
      return { wasAdded: false, refusal: { message, file: undefined, is_incomplete: true } };
    }
    opened?.free();
    opened = network;
    const graph = { edges: network.edges(), degrees: network.degrees(), names: network.names() };
    const result = {
      summary,
      graph,
      wasAdded,
      saved: saved && { run: unpack(saved, 0), positions: network.savedPositions() },
    };
    return transfer(result, [graph.edges.buffer]);
  },

  detect(request: wasm.RunRequest): Run {
    const started = performance.now();
    const run = network().detect(request, listener());
    return unpack(run, (performance.now() - started) / 1000);
  },

  /** Reads a made-up network and runs on it, for nothing but the practice. */
  rehearse(request: wasm.RunRequest): void {
    const files = wasm.generate("planted", REHEARSED, request.seed);
    const contents = files.map(([, text]) => new TextEncoder().encode(text));
    const madeUp = new wasm.OpenNetwork(
      files.map(([name]) => name),
      contents,
      [],
    );
    try {
      unpack(
        madeUp.detect(request, () => {}),
        0,
      );
    } finally {
      madeUp.free();
    }
  },

  play: (request: wasm.RunRequest, colours: Uint32Array): wasm.PlayedStep[] =>
    network().play(request, listener(), colours),
  thinned: (request: wasm.RunRequest, share: number): number =>
    network().thinned(request, listener(), share),

  async restore(saved: Blob): Promise<Run> {
    return unpack(network().restore(await bytesOf(saved)), 0);
  },

  async export(
    format: string,
    saved: Blob,
    { positions, colours }: Drawing,
    files: Named[],
  ): Promise<Blob> {
    const bytes = network().export(
      format,
      await bytesOf(saved),
      positions,
      colours,
      ...(await contentsOf(files)),
    );
    return new Blob([bytes as Uint8Array<ArrayBuffer>]);
  },

  async zip(files: Named[]): Promise<Blob> {
    return new Blob([wasm.zip(...(await contentsOf(files))) as Uint8Array<ArrayBuffer>]);
  },

  generate({ id, values, seed }: Request): Named[] {
    const files = wasm.generate(id, Object.entries(values), seed);
    return files.map(([name, text]) => ({ name, blob: new Blob([text]) }));
  },

  async rename(saved: Blob, names: NewName[]): Promise<Run> {
    return unpack(network().rename(await bytesOf(saved), names), 0);
  },

  arrange({ groups, start }: Arrangement): void {
    if (groups) network().arrangeByCommunity(groups, start);
    else network().arrangeByLinks();
  },

  settle(milliseconds: number): Slice {
    const positions = network().settle(milliseconds);
    return transfer({ positions, isSettled: network().isSettled() }, [positions.buffer]);
  },

  ask: (question: Question, given: unknown[]): unknown =>
    Reflect.apply(network()[question], network(), given),
  newSeed: (): number => wasm.newSeed(),
};

export type WorkerApi = typeof api;
expose(api, parent);
