// One worker, from its start to its end.

import { type Remote, wrap } from "comlink";
import { spawn, type Thread } from "./thread";
import type { Arrangement, Progress, Started } from "./types";
import type { WorkerApi } from "./worker";

/** The thread pool waits for ever if one of its workers fails to load. */
const START_TIMEOUT_MS = 60_000;

function crash(cause: string): Error {
  return new Error(`The engine stopped, perhaps for lack of memory, and will restart. (${cause})`);
}

export class Connection {
  readonly started: Promise<Started>;
  isClosed = false;
  /** The layout that the worker is computing. */
  arrangement?: Arrangement;
  /** Receives the progress of the current call. */
  onProgress?: (now: Progress) => void;
  private readonly worker: Thread;
  private readonly remote: Remote<WorkerApi>;
  private readonly failures: BroadcastChannel & { unref?(): void } = new BroadcastChannel(
    `coterie-failures-${Math.random()}`,
  );
  private readonly pendingCalls = new Set<(reason: unknown) => void>();

  constructor(
    script: string,
    module: WebAssembly.Module,
    readonly threads: number,
  ) {
    this.worker = spawn(script);
    this.remote = wrap(this.worker);
    this.failures.onmessage = (event) => this.close(crash(event.data));
    this.failures.unref?.();
    this.worker.addEventListener("error", (event) =>
      this.close(crash((event as ErrorEvent).message ?? "it did not load")),
    );
    this.worker.addEventListener("message", (event) => {
      const { progress } = (event as MessageEvent<{ progress?: Progress }>).data;
      if (progress) this.onProgress?.(progress);
    });
    const timer = setTimeout(
      () => this.close(new Error("The engine did not start.")),
      START_TIMEOUT_MS,
    );
    const options = { module, threads, failureChannel: this.failures.name };
    this.started = this.call((remote) => remote.start(options)).finally(() => clearTimeout(timer));
    this.started.catch((error) => this.close(error));
  }

  /** Rejects if the connection closes, since Comlink's own promise would then never settle. */
  call<T>(work: (remote: Remote<WorkerApi>) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.isClosed) throw crash("it was closed");
      this.pendingCalls.add(reject);
      this.worker.hold?.(true);
      work(this.remote)
        .finally(() => {
          this.pendingCalls.delete(reject);
          this.worker.hold?.(this.pendingCalls.size > 0);
        })
        .then(resolve, (error) => {
          // A trap leaves the engine's memory in no known state.
          const reason = error?.name === "RuntimeError" ? crash(error.message) : error;
          if (reason !== error) this.close(reason);
          reject(reason);
        });
    });
  }

  close(reason?: unknown): void {
    this.isClosed = true;
    this.worker.terminate();
    this.failures.close();
    for (const reject of this.pendingCalls) reject(reason);
  }
}
