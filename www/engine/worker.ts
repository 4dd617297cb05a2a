// The worker that owns the engine. Each call blocks it until done; client.ts takes turns for it.

import { expose, transfer } from "comlink";
import type * as Wasm from "coterie-wasm";
import { belongTogether, standsAlone, withFiles } from "./joining";
import type {
  Arrangement,
  Drawing,
  Graph,
  NotOpened,
  Opened,
  Progress,
  Question,
  Request,
  Run,
  RunRequest,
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

let wasm: typeof Wasm;
let opened: Wasm.OpenNetwork | undefined;

function sharedMemory(): WebAssembly.Memory {
  for (const maximum of MAXIMUM_PAGES) {
    try {
      return new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum, shared: true });
    } catch {
      // The next is smaller.
    }
  }
  throw new Error("This browser gives no memory to the engine. Close some tabs, or try another.");
}

function network(): Wasm.OpenNetwork {
  if (!opened) throw new Error("No network is open.");
  return opened;
}

interface Read {
  source: Source;
  network: Wasm.OpenNetwork;
  summary: Wasm.Summary;
  saved?: Wasm.Run;
}

const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

async function contentsOf(files: File[]): Promise<[names: string[], contents: Uint8Array[]]> {
  return [files.map((file) => file.name), await Promise.all(files.map(bytesOf))];
}

async function read(source: Source): Promise<Read | NotOpened> {
  try {
    const network = new wasm.OpenNetwork(...(await contentsOf(source.files)), source.choices);
    return { source, network, summary: network.summary(), saved: network.takeSavedRun() };
  } catch (thrown) {
    if (thrown instanceof Error) throw thrown;
    return { source, refusal: thrown as Wasm.Refusal };
  }
}

function discard(unused: Read | NotOpened): void {
  if ("refusal" in unused) return;
  unused.saved?.free();
  unused.network.free();
}

async function perhapsAdded(alone: Read | NotOpened, earlier: Source): Promise<Read | NotOpened> {
  const open = network().summary();
  if ("summary" in alone && (alone.saved || standsAlone(alone.summary, open))) return alone;
  const both = await read(withFiles(earlier, alone.source.files));
  // An error that shows only beside the earlier files must not cost the user those.
  const needsMore = "refusal" in alone ? alone.refusal.is_incomplete : alone.summary.edges === 0;
  const isAdded = "refusal" in both ? needsMore : belongTogether(both.summary, open);
  discard(isAdded ? alone : both);
  return isAdded ? both : alone;
}

/** Copies all that the page needs out of the engine, so that it outlives this worker. */
function unpack(run: Wasm.Run, seconds: number): Run {
  const [json, saved] = [
    new Blob([run.json()]),
    new Blob([run.saved() as Uint8Array<ArrayBuffer>]),
  ];
  const view = run.view(network());
  run.free();
  const groupings = view.groupings.map((each) => ({
    ...each,
    colours: Uint32Array.from(each.communities.keys()),
  }));
  return { ...view, groupings, seconds, json, saved };
}

function graphOf(network: Wasm.OpenNetwork, nodes: number): Graph {
  const [edges, degrees] = [network.edges(), new Uint32Array(nodes)];
  for (const node of edges) degrees[node] = (degrees[node] ?? 0) + 1;
  return { edges, degrees, names: network.names() };
}

const api = {
  async start({ engineUrl, threads, failureChannel }: StartOptions): Promise<Started> {
    wasm = await import(/* @vite-ignore */ engineUrl);
    const memory = sharedMemory();
    await wasm.default({ module_or_path: new URL("coterie_bg.wasm", engineUrl), memory });
    wasm.reportFailures(failureChannel);
    if (threads > 1) await wasm.initThreadPool(threads);
    const flagAddress = wasm.cancelFlag();
    const cancelFlag = crossOriginIsolated
      ? new Uint8Array(memory.buffer, flagAddress, 1)
      : undefined;
    return {
      registry: {
        methods: wasm.methods(),
        generators: wasm.generators(),
        exports: wasm.exportFormats(),
      },
      cancelFlag,
    };
  },

  /** With `earlier`, the files may be added to those. If it fails, the open network stays. */
  async open(source: Source, earlier?: Source): Promise<Opened | NotOpened> {
    const alone = await read(source);
    const next = earlier ? await perhapsAdded(alone, earlier) : alone;
    if ("refusal" in next) return next;
    const { network, summary, saved } = next;
    if (!network.hasLinksOrAttributes()) {
      discard(next);
      const names = source.files.map((file) => file.name).join(", ");
      const message = `There are no links in ${names}, and no attributes that nodes share. Add a table with the columns source and target.`;
      return { source, refusal: { message, file: undefined, is_incomplete: true } };
    }
    opened?.free();
    opened = network;
    const graph = graphOf(network, summary.nodes);
    const result = {
      source: next.source,
      summary,
      graph,
      wasAdded: next !== alone,
      saved: saved && { run: unpack(saved, 0), positions: network.savedPositions() },
    };
    return transfer(result, [graph.edges.buffer]);
  },

  detect({ id, values, seed, reruns }: RunRequest, onProgress: (progress: Progress) => void): Run {
    const started = performance.now();
    let lastReport = Number.NEGATIVE_INFINITY;
    const run = network().detect(
      id,
      Object.entries(values),
      seed,
      reruns,
      (step, done, threads) => {
        if (performance.now() - lastReport < PROGRESS_INTERVAL_MS) return;
        lastReport = performance.now();
        onProgress({ step, done, threads });
      },
    );
    return unpack(run, (performance.now() - started) / 1000);
  },

  async restore(saved: Blob): Promise<Run> {
    return unpack(network().restore(await bytesOf(saved)), 0);
  },

  async export(
    format: string,
    saved: Blob,
    { positions, colours }: Drawing,
    files: File[],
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

  generate({ id, values, seed }: Request): File[] {
    const files = wasm.generate(id, Object.entries(values), seed);
    return files.map(([name, text]) => new File([text], name));
  },

  async rename(saved: Blob, part: number, community: number, name: string): Promise<Run> {
    return unpack(network().rename(await bytesOf(saved), part, community, name), 0);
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
expose(api);
