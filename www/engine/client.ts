// The typed door to the engine. Calls take turns, and a lost worker is replaced unseen.

import type { Remote } from "comlink";
import type { OpenNetwork, PlayedStep, RunRequest } from "coterie-wasm";
import { Connection } from "./connection";
import { withFiles } from "./joining";
import { canShareMemory } from "./thread";
import type {
  Arrangement,
  Drawing,
  Named,
  NewName,
  NotOpened,
  Opened,
  Progress,
  Question,
  Request,
  Run,
  Slice,
  Source,
} from "./types";
import type { WorkerApi } from "./worker";

export const MOST_THREADS = 64;
const LAYOUT_SLICE_MS = 30;
/** Where only a restart stops a run, one that ends within this is waited for. */
const GRACE_MS = 400;

/** Where the engine comes from. */
export interface Host {
  script: string;
  module(): Promise<WebAssembly.Module>;
  /** Asked before each call; a change starts a new worker. */
  threads(): number;
}

export interface Watch {
  signal: AbortSignal;
  onProgress?: (now: Progress) => void;
}

/** How many threads a wish for `wanted` comes to here. */
export function usableThreads(wanted: number | undefined): number {
  if (!canShareMemory) return 1;
  const cores =
    globalThis.navigator?.hardwareConcurrency ??
    globalThis.process?.getBuiltinModule("node:os").availableParallelism();
  return Math.min(wanted ?? (cores || 1), MOST_THREADS);
}

/** Files that were not opened. */
export class Refused extends Error {
  readonly file?: string;
  readonly isIncomplete: boolean;

  constructor(
    { refusal }: NotOpened,
    readonly source: Source,
  ) {
    super(refusal.message);
    this.file = refusal.file ?? undefined;
    this.isIncomplete = refusal.is_incomplete;
  }
}

/** On its way to a worker of Node.js, a file would lose its name. */
const named = (files: File[]): Named[] => files.map((blob) => ({ name: blob.name, blob }));
const sendable = ({ files, choices }: Source): Source<Named> => ({ files: named(files), choices });

export class Engine {
  private connection?: Connection;
  private module?: WebAssembly.Module;
  private source?: Source;
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(private readonly host: Host) {}

  /** Loads and starts it, which any other call does too. */
  start(): Promise<void> {
    return this.inTurn(async () => {});
  }

  /** In bytes. */
  mostMemory(): Promise<number> {
    return this.inTurn(async (connection) => (await connection.started).mostMemory);
  }

  /** If it fails or is aborted, the earlier network stays open. */
  open(
    given: Source,
    earlier: Source | undefined,
    signal: AbortSignal,
  ): Promise<Opened & { source: Source }> {
    return this.inTurn(async (connection) => {
      const opening = () =>
        connection.call<Opened | NotOpened>((remote) =>
          remote.open(sendable(given), earlier && sendable(earlier)),
        );
      const opened = await abortable(signal, opening, () => connection.close(signal.reason));
      const source = opened.wasAdded && earlier ? withFiles(earlier, given.files) : given;
      if ("refusal" in opened) throw new Refused(opened, source);
      this.source = source;
      connection.arrangement = undefined;
      return { ...opened, source };
    });
  }

  /** Lets go of the network and its memory. */
  close(): void {
    this.source = undefined;
    this.connection?.close(new Error("The network was closed."));
  }

  detect(request: RunRequest, watch: Watch): Promise<Run> {
    return this.watched(watch, (remote) => remote.detect(request));
  }

  rehearse(request: RunRequest, signal: AbortSignal): Promise<void> {
    return this.watched({ signal }, (remote) => remote.rehearse(request));
  }

  play(request: RunRequest, colours: Uint32Array, watch: Watch): Promise<PlayedStep[]> {
    return this.watched(watch, (remote) => remote.play(request, colours));
  }

  thinned(request: RunRequest, share: number, watch: Watch): Promise<number> {
    return this.watched(watch, (remote) => remote.thinned(request, share));
  }

  restore(saved: Blob): Promise<Run> {
    return this.call((remote) => remote.restore(saved));
  }

  rename(saved: Blob, names: NewName[]): Promise<Run> {
    return this.call((remote) => remote.rename(saved, names));
  }

  export(format: string, saved: Blob, drawing: Drawing): Promise<Blob> {
    const files = (): File[] => (format === "project" ? (this.source?.files ?? []) : []);
    return this.call((remote) => remote.export(format, saved, drawing, named(files())));
  }

  zip(files: File[]): Promise<Blob> {
    return this.call((remote) => remote.zip(named(files)));
  }

  generate(request: Request, signal: AbortSignal): Promise<File[]> {
    return this.inTurn(async (connection) => {
      const drawing = () => connection.call((remote) => remote.generate(request));
      const files = await abortable(signal, drawing, () => connection.close(signal.reason));
      return files.map(({ name, blob }) => new File([blob], name));
    });
  }

  /** Moves the layout on by a short while. */
  settle(arrangement: Arrangement): Promise<Slice> {
    return this.inTurn(async (connection) => {
      if (connection.arrangement !== arrangement) {
        await connection.call((remote) => remote.arrange(arrangement));
        connection.arrangement = arrangement;
      }
      return connection.call((remote) => remote.settle(LAYOUT_SLICE_MS));
    });
  }

  /** A question that is aborted before its turn is not asked. */
  ask<Q extends Question>(
    question: Q,
    given: Parameters<OpenNetwork[Q]>,
    signal?: AbortSignal,
  ): Promise<ReturnType<OpenNetwork[Q]>> {
    return this.call((remote) => {
      signal?.throwIfAborted();
      return remote.ask(question, given) as Promise<ReturnType<OpenNetwork[Q]>>;
    });
  }

  newSeed(): Promise<number> {
    return this.call((remote) => remote.newSeed());
  }

  private call<T>(work: (remote: Remote<WorkerApi>) => Promise<T>): Promise<T> {
    return this.inTurn((connection) => connection.call(async (remote) => work(remote)));
  }

  private watched<T>(
    { signal, onProgress }: Watch,
    work: (remote: Remote<WorkerApi>) => Promise<T>,
  ): Promise<T> {
    return this.inTurn(async (connection) => {
      const { cancelFlag } = await connection.started;
      if (cancelFlag) Atomics.store(cancelFlag, 0, 0);
      let timer: ReturnType<typeof setTimeout> | undefined;
      // Without shared memory, only its end stops a busy worker.
      const stop = (): void => {
        if (cancelFlag) Atomics.store(cancelFlag, 0, 1);
        else timer = setTimeout(() => connection.close(signal.reason), GRACE_MS);
      };
      connection.onProgress = (now) => signal.aborted || onProgress?.(now);
      return abortable(signal, () => connection.call(work), stop).finally(() =>
        clearTimeout(timer),
      );
    });
  }

  private inTurn<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const turn = this.lastTurn.then(async () => work(await this.connect()));
    this.lastTurn = turn.catch(() => {});
    return turn;
  }

  private async connect(): Promise<Connection> {
    this.module ??= await this.host.module();
    const threads = this.host.threads();
    if (this.connection?.isClosed === false && this.connection.threads === threads)
      return this.connection;
    this.connection?.close();
    const connection = new Connection(this.host.script, this.module, threads);
    this.connection = connection;
    await connection.started;
    const { source } = this;
    if (source) await connection.call<unknown>((remote) => remote.open(sendable(source)));
    return connection;
  }
}

async function abortable<T>(
  signal: AbortSignal,
  work: () => Promise<T>,
  stop: () => void,
): Promise<T> {
  signal.throwIfAborted();
  signal.addEventListener("abort", stop);
  try {
    return await work();
  } finally {
    signal.removeEventListener("abort", stop);
  }
}
