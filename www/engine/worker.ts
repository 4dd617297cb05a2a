// The worker that owns the engine. Each call blocks it until done; client.ts queues the calls.

import { expose, transfer } from "comlink";
import * as wasm from "coterie-wasm";
import { belongTogether, standsAlone, withFiles } from "./joining";
import { canShareMemory, workerContext } from "./thread";
import type {
  Arrangement,
  Drawing,
  LayoutFrame,
  NamedBlob,
  NewName,
  Opened,
  OpenFailure,
  Query,
  Request,
  Run,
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
/** This is large enough for the browser to optimise the code that runs, and quick to read. */
const WARM_UP_NETWORK = Object.entries({ nodes: "2000", communities: "8", degree: "20" });

const { parent } = workerContext();
let opened: wasm.OpenNetwork | undefined;

function sharedMemory(): { memory: WebAssembly.Memory; maxMemory: number } {
  for (const maximum of MAXIMUM_PAGES) {
    try {
      const memory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum, shared: true });
      return { memory, maxMemory: maximum * PAGE_BYTES };
    } catch {
      // Try the next, smaller maximum.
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

async function contentsOf(files: NamedBlob[]): Promise<[names: string[], contents: Uint8Array[]]> {
  return [
    files.map((file) => file.name),
    await Promise.all(files.map(({ blob }) => bytesOf(blob))),
  ];
}

type Attempt = Read | { error: wasm.ReadError };

async function read(source: Source<NamedBlob>): Promise<Attempt> {
  try {
    const network = new wasm.OpenNetwork(...(await contentsOf(source.files)), source.choices);
    return { network, summary: network.summary(), saved: network.takeSavedRun() };
  } catch (thrown) {
    if (thrown instanceof Error) throw thrown;
    return { error: thrown as wasm.ReadError };
  }
}

function discard(unused: Attempt): void {
  if ("error" in unused) return;
  unused.saved?.free();
  unused.network.free();
}

async function combineWithOpen(alone: Attempt, together: Source<NamedBlob>): Promise<Attempt> {
  const open = network().summary();
  if ("summary" in alone && (alone.saved || standsAlone(alone.summary, open))) return alone;
  const both = await read(together);
  // An error that shows only beside the earlier files must not cost the user those.
  const needsMore = "error" in alone ? alone.error.is_incomplete : alone.summary.edges === 0;
  const isAdded = "error" in both ? needsMore : belongTogether(both.summary, open);
  discard(isAdded ? alone : both);
  return isAdded ? both : alone;
}

/** Copies all that the page needs out of the engine, so that it outlives this worker. */
function unpack(run: wasm.Run, seconds: number): Run {
  const json = new Blob([run.json()]);
  const saved = new Blob([run.saved()]);
  const view = run.view();
  run.free();
  const groupings = view.groupings.map((each) => ({
    ...each,
    colours: Uint32Array.from(each.communities.keys()),
    scope: view.scope,
    outOfScope: view.out_of_scope,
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
    const { memory, maxMemory } = sharedMemory();
    await wasm.default({ module_or_path: module, memory });
    wasm.reportFailures(failureChannel);
    if (threads > 1) await wasm.initThreadPool(threads);
    const flagAddress = wasm.cancelFlag();
    return {
      maxMemory,
      cancelFlag: canShareMemory ? new Uint8Array(memory.buffer, flagAddress, 1) : undefined,
    };
  },

  /** Makes this worker a thread in the pool of another worker. */
  async joinPool(
    module: WebAssembly.Module,
    memory: WebAssembly.Memory,
    receiver: number,
  ): Promise<void> {
    await wasm.default({ module_or_path: module, memory });
    // The call below never returns, so it waits until this function has answered.
    setTimeout(() => wasm.wbg_rayon_start_worker(receiver));
  },

  /** With `earlier`, the files may be added to those. On failure, the open network stays. */
  async open(
    source: Source<NamedBlob>,
    earlier?: Source<NamedBlob>,
  ): Promise<Opened | OpenFailure> {
    const alone = await read(source);
    const next = earlier ? await combineWithOpen(alone, withFiles(earlier, source.files)) : alone;
    const wasAdded = next !== alone;
    if ("error" in next) return { ...next, wasAdded };
    const { network, summary, saved } = next;
    if (!network.hasLinksOrAttributes()) {
      discard(next);
      const names = source.files.map((file) => file.name).join(", ");
      const message = `There are no links in ${names}, and no attributes that nodes share. Add a table with the columns source and target.`;
      return { wasAdded: false, error: { message, file: undefined, is_incomplete: true } };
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

  /** Runs on a synthetic network and drops the result, so that the browser optimises the code. */
  warmUp(request: wasm.RunRequest): void {
    const files = wasm.generate("planted", WARM_UP_NETWORK, request.seed);
    const contents = files.map(([, text]) => new TextEncoder().encode(text));
    const synthetic = new wasm.OpenNetwork(
      files.map(([name]) => name),
      contents,
      [],
    );
    try {
      unpack(
        synthetic.detect(request, () => {}),
        0,
      );
    } finally {
      synthetic.free();
    }
  },

  play: (request: wasm.RunRequest, colours: Uint32Array): wasm.PlaybackStep[] =>
    network().play(request, listener(), colours),
  f1AfterEdgeDeletion: (request: wasm.RunRequest, share: number): number =>
    network().f1AfterEdgeDeletion(request, listener(), share),

  async restore(saved: Blob): Promise<Run> {
    return unpack(network().restore(await bytesOf(saved)), 0);
  },

  async export(
    format: string,
    saved: Blob,
    { positions, colours }: Drawing,
    files: NamedBlob[],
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

  async zip(files: NamedBlob[]): Promise<Blob> {
    return new Blob([wasm.zip(...(await contentsOf(files))) as Uint8Array<ArrayBuffer>]);
  },

  generate({ id, values, seed }: Request): NamedBlob[] {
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

  settle(milliseconds: number): LayoutFrame {
    const positions = network().settle(milliseconds);
    return transfer({ positions, isSettled: network().isSettled() }, [positions.buffer]);
  },

  ask: (query: Query, args: unknown[]): unknown => Reflect.apply(network()[query], network(), args),
  newSeed: (): number => wasm.newSeed(),
};

export type WorkerApi = typeof api;
expose(api, parent);
