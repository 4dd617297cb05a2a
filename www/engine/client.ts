// The engine's typed client. Calls are queued, and a worker that has failed is replaced.

import type { Remote } from "comlink";
import type { Edit, LevelView, OpenNetwork, PlaybackStep, RunRequest } from "coterie-wasm";
import { Connection, CrashError } from "./connection";
import { withFiles } from "./joining";
import { canShareMemory } from "./thread";
import type {
  Arrangement,
  Drawing,
  LayoutFrame,
  NamedBlob,
  NewName,
  Opened,
  OpenFailure,
  OpenOptions,
  Progress,
  Query,
  Request,
  Run,
  Source,
} from "./types";
import type { WorkerApi } from "./worker";

export const MAX_THREADS = 64;
const LAYOUT_SLICE_MS = 30;
/** Without shared memory, a cancelled run gets this long to end before its worker is terminated. */
const GRACE_MS = 400;

export type StepDown = "no start" | "crash";

/** Where the engine comes from. */
export interface Host {
  script: string;
  module(): Promise<WebAssembly.Module>;
  /** This is read before each call, and a change starts a new worker. */
  threads(): number;
  /** This is told why the engine has gone over to one thread, or that it has gone back. */
  onStepDown?(reason: StepDown | undefined): void;
}

export interface RunOptions {
  signal: AbortSignal;
  onProgress?: (now: Progress) => void;
}

/** How many threads can be used here: `wanted`, or else one for each core. */
export function usableThreads(wanted: number | undefined): number {
  if (!canShareMemory) return 1;
  const cores =
    globalThis.navigator?.hardwareConcurrency ??
    globalThis.process?.getBuiltinModule("node:os").availableParallelism();
  return Math.min(wanted ?? (cores || 1), MAX_THREADS);
}

/** The error for files that could not be opened. */
export class OpenError extends Error {
  readonly file?: string;
  readonly isIncomplete: boolean;

  constructor(
    { error }: OpenFailure,
    readonly source: Source,
  ) {
    super(error.message);
    this.file = error.file ?? undefined;
    this.isIncomplete = error.is_incomplete;
  }
}

class ClosedError extends Error {}

/** A File loses its name when it is sent to a worker of Node.js. */
const toNamedBlobs = (files: File[]): NamedBlob[] =>
  files.map((blob) => ({ name: blob.name, blob }));
const sendable = ({ files, choices }: Source): Source<NamedBlob> => ({
  files: toNamedBlobs(files),
  choices,
});

export class Engine {
  private connection?: Connection;
  private module?: WebAssembly.Module;
  private source?: Source;
  private isOnOneThread = false;
  private queue: Promise<unknown> = Promise.resolve();
  /** How many calls that go before the layout have not ended. */
  private urgentCount = 0;
  /** The engine's cancel flag, while the layout is at work. */
  private layoutFlag?: Uint8Array;

  constructor(private readonly host: Host) {}

  /** Loads and starts the engine early. Any other call would also do that. */
  start(): Promise<void> {
    return this.enqueue(async () => {});
  }

  /** The bytes that a run of `method` would need, and the most that the engine can have. */
  memoryFor(method: string): Promise<{ needed: number; available: number }> {
    return this.enqueueBeforeLayout(async (connection) => ({
      needed: await connection.call((remote) => remote.memoryNeeded(method)),
      available: (await connection.started).maxMemory,
    }));
  }

  /** If opening fails or is aborted, the earlier network stays open. */
  open(
    given: Source,
    { earlier, runs }: OpenOptions,
    signal: AbortSignal,
  ): Promise<Opened & { source: Source }> {
    return this.enqueueBeforeLayout(async (connection) => {
      const opening = () =>
        connection.call<Opened | OpenFailure>((remote) =>
          remote.open(sendable(given), { earlier: earlier && sendable(earlier), runs }),
        );
      const opened = await abortable(signal, opening, () => connection.close(signal.reason));
      const source = opened.wasAdded && earlier ? withFiles(earlier, given.files) : given;
      if ("error" in opened) throw new OpenError(opened, source);
      this.source = source;
      connection.arrangement = undefined;
      return { ...opened, source };
    });
  }

  /** Lets go of the network and its memory. */
  close(): void {
    this.source = undefined;
    this.connection?.close(new ClosedError("The network was closed."));
  }

  detect(request: RunRequest, options: RunOptions): Promise<Run> {
    return this.cancellable(options, (remote) => remote.detect(request));
  }

  warmUp(request: RunRequest, signal: AbortSignal): Promise<void> {
    return this.cancellable({ signal }, (remote) => remote.warmUp(request));
  }

  play(request: RunRequest, colours: Uint32Array, options: RunOptions): Promise<PlaybackStep[]> {
    return this.cancellable(options, (remote) => remote.play(request, colours));
  }

  f1AfterEdgeDeletion(request: RunRequest, share: number, options: RunOptions): Promise<number> {
    return this.cancellable(options, (remote) => remote.f1AfterEdgeDeletion(request, share));
  }

  edit(saved: Blob, edit: Edit): Promise<Run> {
    return this.call((remote) => remote.edit(saved, edit));
  }

  level(saved: Blob, level: number, within?: [number, number]): Promise<LevelView> {
    return this.call((remote) => remote.level(saved, level, within));
  }

  csv(rows: string[][]): Promise<Blob> {
    return this.call((remote) => remote.csv(rows));
  }

  rename(saved: Blob, names: NewName[]): Promise<Run> {
    return this.call((remote) => remote.rename(saved, names));
  }

  export(format: string, saved: Blob, drawing: Drawing): Promise<Blob> {
    const files = (): File[] => (format === "project" ? (this.source?.files ?? []) : []);
    return this.call((remote) => remote.export(format, saved, drawing, toNamedBlobs(files())));
  }

  zip(files: File[]): Promise<Blob> {
    return this.call((remote) => remote.zip(toNamedBlobs(files)));
  }

  generate(request: Request, signal: AbortSignal): Promise<File[]> {
    return this.enqueueBeforeLayout(async (connection) => {
      const generating = () => connection.call((remote) => remote.generate(request));
      const files = await abortable(signal, generating, () => connection.close(signal.reason));
      return files.map(({ name, blob }) => new File([blob], name));
    });
  }

  /** Advances the layout for a few milliseconds. It may give way to a run or a file, with no frame. */
  settle(arrangement: Arrangement): Promise<LayoutFrame | undefined> {
    return this.enqueue(async (connection) => {
      const { cancelFlag } = await connection.started;
      if (this.urgentCount > 0) return undefined;
      if (cancelFlag) Atomics.store(cancelFlag, 0, 0);
      this.layoutFlag = cancelFlag;
      try {
        if (connection.arrangement !== arrangement) {
          if (!(await connection.call((remote) => remote.arrange(arrangement)))) return undefined;
          connection.arrangement = arrangement;
        }
        return await connection.call((remote) => remote.settle(LAYOUT_SLICE_MS));
      } finally {
        this.layoutFlag = undefined;
      }
    });
  }

  /** A query that is aborted while it waits in the queue is not sent. */
  ask<Q extends Query>(
    query: Q,
    given: Parameters<OpenNetwork[Q]>,
    signal?: AbortSignal,
  ): Promise<ReturnType<OpenNetwork[Q]>> {
    return this.call((remote) => {
      signal?.throwIfAborted();
      return remote.ask(query, given) as Promise<ReturnType<OpenNetwork[Q]>>;
    });
  }

  newSeed(): Promise<number> {
    return this.call((remote) => remote.newSeed());
  }

  private call<T>(work: (remote: Remote<WorkerApi>) => Promise<T>): Promise<T> {
    return this.enqueue((connection) => connection.call(async (remote) => work(remote)));
  }

  private cancellable<T>(
    { signal, onProgress }: RunOptions,
    work: (remote: Remote<WorkerApi>) => Promise<T>,
  ): Promise<T> {
    return this.enqueueBeforeLayout(async (connection) => {
      const { cancelFlag } = await connection.started;
      if (cancelFlag) Atomics.store(cancelFlag, 0, 0);
      let timer: ReturnType<typeof setTimeout> | undefined;
      // Without shared memory, a busy worker can only be stopped by terminating it.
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

  /** One step of a large layout takes long, so it is interrupted, and is taken again later. */
  private enqueueBeforeLayout<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    this.urgentCount++;
    if (this.layoutFlag) Atomics.store(this.layoutFlag, 0, 1);
    return this.enqueue(work).finally(() => this.urgentCount--);
  }

  private enqueue<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const queued = this.queue.then(() => this.attempt(work));
    this.queue = queued.catch(() => {});
    return queued;
  }

  private stepDown(reason: StepDown | undefined): void {
    this.isOnOneThread = reason !== undefined;
    this.host.onStepDown?.(reason);
  }

  /** Some browsers fail only with threads. If one thread fails too, the threads were not at fault. */
  private async attempt<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    try {
      return await work(await this.connect());
    } catch (error) {
      const { threads = 1, started } = this.connection ?? {};
      const hasStarted = await started?.catch(() => false);
      const isCrash = error instanceof CrashError && !error.isOutOfMemory;
      if (threads === 1 || (hasStarted ? !isCrash : error instanceof ClosedError)) throw error;
      this.stepDown(hasStarted ? "crash" : "no start");
      return this.attempt(work).catch((again) => {
        if (again instanceof CrashError) this.stepDown(undefined);
        throw again;
      });
    }
  }

  private async connect(): Promise<Connection> {
    this.module ??= await this.host.module();
    const threads = this.isOnOneThread ? 1 : this.host.threads();
    if (this.connection?.isClosed === false && this.connection.threads === threads)
      return this.connection;
    this.connection?.close();
    const connection = new Connection(this.host.script, this.module, threads);
    this.connection = connection;
    await connection.started;
    const { source } = this;
    if (source)
      await connection.call<unknown>((remote) => remote.open(sendable(source), { runs: [] }));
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
