// The worker that owns the engine. Each call blocks it until done; client.ts queues the calls.

import { expose, transfer } from "comlink";
import * as wasm from "coterie-wasm";
import { readBlob } from "./blobs";
import { belongTogether, standsAlone, withFiles } from "./joining";
import { parseRuns, runsJson } from "./project-runs";
import { canShareMemory, workerContext } from "./thread";
import type {
  Arrangement,
  Drawing,
  LayoutFrame,
  NamedBlob,
  NewName,
  Opened,
  OpenFailure,
  OpenOptions,
  Query,
  Request,
  Run,
  Source,
  Started,
  StartOptions,
  StoredRun,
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

const bytesOf = (blob: Blob): Promise<Uint8Array> => readBlob(blob, parent);
const textOf = async (blob: Blob): Promise<string> => new TextDecoder().decode(await bytesOf(blob));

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
    links: view.links ?? undefined,
    outOfScope: view.out_of_scope,
  }));
  return { ...view, groupings, seconds, json, saved };
}

async function restoreAll(stored: StoredRun[]): Promise<(Run | undefined)[]> {
  const results = await Promise.all(stored.map(({ result }) => bytesOf(result)));
  return results.map((bytes, index) => {
    try {
      const run = unpack(network().restore(bytes), 0);
      for (const [part, grouping] of run.groupings.entries()) {
        const colours = stored[index]?.colours?.[part];
        if (colours?.length === grouping.colours.length) grouping.colours = colours;
      }
      return run;
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) throw error;
      return undefined;
    }
  });
}

/** The command line can save a project again with another result, which is then not among its runs. */
async function projectWork(result: Run): Promise<Opened["saved"]> {
  const runs = await restoreAll(parseRuns(network().savedRuns()));
  const [own, ...others] = await Promise.all(
    [result, ...runs].map((run) => run && textOf(run.saved)),
  );
  const shown = others.includes(own) ? others.indexOf(own) : runs.push(result) - 1;
  return { runs, shown, positions: network().savedPositions() };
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

  /** On failure, the open network stays. */
  async open(
    source: Source<NamedBlob>,
    { earlier, runs }: OpenOptions<NamedBlob>,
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
    const graph = {
      ...network.links(),
      degrees: network.degrees(),
      names: network.names(),
      isEvent: network.isEvent(),
      centralities: network.centralities(),
    };
    const own = saved && unpack(saved, 0);
    const work = runs ? { runs: await restoreAll(runs) } : own && (await projectWork(own));
    const result = { summary, graph, wasAdded, saved: work };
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

  async edit(saved: Blob, edit: wasm.Edit): Promise<Run> {
    return unpack(network().edit(await bytesOf(saved), edit), 0);
  },

  async level(saved: Blob, level: number, within?: [number, number]): Promise<wasm.LevelView> {
    return network().level(await bytesOf(saved), level, within);
  },

  csv: (rows: string[][]): Blob => new Blob([wasm.csv(rows) as Uint8Array<ArrayBuffer>]),

  async export(
    format: string,
    saved: Blob,
    { positions, colours, runs = [] }: Drawing,
    files: NamedBlob[],
  ): Promise<Blob> {
    const bytes = network().export(
      format,
      await bytesOf(saved),
      positions,
      colours,
      await bytesOf(runsJson(runs)),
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

  /** Returns false if it was interrupted. */
  arrange({ groups, start }: Arrangement): boolean {
    if (groups) return network().arrangeByCommunity(groups, start);
    network().arrangeByLinks();
    return true;
  },

  settle(milliseconds: number): LayoutFrame {
    const positions = network().settle(milliseconds);
    return transfer({ positions, isSettled: network().isSettled() }, [positions.buffer]);
  },

  ask: (query: Query, args: unknown[]): unknown => Reflect.apply(network()[query], network(), args),
  memoryNeeded: (method: string): number => network().memoryNeeded(method),
  newSeed: (): number => wasm.newSeed(),
};

export type WorkerApi = typeof api;
expose(api, parent);
