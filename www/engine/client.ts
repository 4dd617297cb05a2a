// The page's typed door to the engine. Calls take turns, and a lost worker is replaced unseen.

import { proxy } from "comlink";
import type { OpenNetwork } from "coterie-wasm";
import { Connection } from "./connection";
import type {
  Arrangement,
  Drawing,
  NotOpened,
  Opened,
  Progress,
  Question,
  Registry,
  Request,
  Run,
  RunRequest,
  Slice,
  Source,
} from "./types";

export const MOST_THREADS = 64;
const LAYOUT_SLICE_MS = 30;
/** Where only a restart stops a run, one that ends within this is waited for. */
const GRACE_MS = 400;

/** How many threads a wish for `wanted` comes to on this page. */
export function usableThreads(wanted: number | undefined): number {
  if (!crossOriginIsolated) return 1;
  return Math.min(wanted ?? (navigator.hardwareConcurrency || 1), MOST_THREADS);
}

/** Files that were not opened. */
export class Refused extends Error {
  readonly source: Source;
  readonly file?: string;
  readonly isIncomplete: boolean;

  constructor({ refusal, source }: NotOpened) {
    super(refusal.message);
    this.source = source;
    this.file = refusal.file ?? undefined;
    this.isIncomplete = refusal.is_incomplete;
  }
}

export class Engine {
  private connection?: Connection;
  private source?: Source;
  private lastTurn: Promise<unknown> = Promise.resolve();

  /** `threads` is asked before each call; a change starts a new worker. */
  constructor(private readonly threads: () => number) {}

  registry(): Promise<Registry> {
    return this.inTurn(async (connection) => (await connection.started).registry);
  }

  /** If it fails or is aborted, the earlier network stays open. */
  open(source: Source, earlier: Source | undefined, signal: AbortSignal): Promise<Opened> {
    return this.inTurn(async (connection) => {
      const opening = () =>
        connection.call<Opened | NotOpened>((remote) => remote.open(source, earlier));
      const opened = await abortable(signal, opening, () => connection.close(signal.reason));
      if ("refusal" in opened) throw new Refused(opened);
      this.source = opened.source;
      connection.arrangement = undefined;
      return opened;
    });
  }

  /** Lets go of the network and its memory. */
  close(): void {
    this.source = undefined;
    this.connection?.close(new Error("The network was closed."));
  }

  restore(saved: Blob): Promise<Run> {
    return this.inTurn((connection) => connection.call((remote) => remote.restore(saved)));
  }

  export(format: string, saved: Blob, drawing: Drawing): Promise<Blob> {
    return this.inTurn((connection) => {
      const files = format === "project" ? (this.source?.files ?? []) : [];
      return connection.call((remote) => remote.export(format, saved, drawing, files));
    });
  }

  detect(
    request: RunRequest,
    onProgress: (now: Progress) => void,
    signal: AbortSignal,
  ): Promise<Run> {
    return this.inTurn(async (connection) => {
      const { cancelFlag } = await connection.started;
      if (cancelFlag) Atomics.store(cancelFlag, 0, 0);
      // Without shared memory, only its end stops a busy worker.
      let timer: ReturnType<typeof setTimeout> | undefined;
      const stop = (): void => {
        if (cancelFlag) Atomics.store(cancelFlag, 0, 1);
        else timer = setTimeout(() => connection.close(signal.reason), GRACE_MS);
      };
      const running = () => connection.call((remote) => remote.detect(request, proxy(onProgress)));
      return abortable(signal, running, stop).finally(() => clearTimeout(timer));
    });
  }

  generate(request: Request, signal: AbortSignal): Promise<File[]> {
    return this.inTurn((connection) => {
      const drawing = () => connection.call((remote) => remote.generate(request));
      return abortable(signal, drawing, () => connection.close(signal.reason));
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

  rename(saved: Blob, part: number, community: number, name: string): Promise<Run> {
    return this.inTurn((connection) =>
      connection.call((remote) => remote.rename(saved, part, community, name)),
    );
  }

  /** A question that is aborted before its turn is not asked. */
  ask<Q extends Question>(
    question: Q,
    given: Parameters<OpenNetwork[Q]>,
    signal?: AbortSignal,
  ): Promise<ReturnType<OpenNetwork[Q]>> {
    return this.inTurn((connection) => {
      signal?.throwIfAborted();
      return connection.call(
        (remote) => remote.ask(question, given) as Promise<ReturnType<OpenNetwork[Q]>>,
      );
    });
  }

  newSeed(): Promise<number> {
    return this.inTurn((connection) => connection.call((remote) => remote.newSeed()));
  }

  private inTurn<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const turn = this.lastTurn.then(async () => work(await this.connect()));
    this.lastTurn = turn.catch(() => {});
    return turn;
  }

  private async connect(): Promise<Connection> {
    if (this.connection?.isClosed === false && this.connection.threads === this.threads()) {
      return this.connection;
    }
    this.connection?.close();
    const connection = new Connection(this.threads());
    this.connection = connection;
    await connection.started;
    const { source } = this;
    if (source) await connection.call<unknown>((remote) => remote.open(source));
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
