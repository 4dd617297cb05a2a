// One worker, from its start to its end.

import { type Remote, wrap } from "comlink";
import type { Arrangement, Started } from "./types";
import type { WorkerApi } from "./worker";

/** The thread pool waits for ever if one of its workers fails to load. */
const START_TIMEOUT_MS = 60_000;

export class Crash extends Error {
  constructor(cause: string) {
    super(`The engine stopped, perhaps for lack of memory, and will restart. (${cause})`);
  }
}

export class Connection {
  readonly started: Promise<Started>;
  isClosed = false;
  /** The layout that the worker is at. */
  arrangement?: Arrangement;
  private readonly worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  private readonly remote: Remote<WorkerApi> = wrap(this.worker);
  private readonly failures = new BroadcastChannel(`coterie-failures-${Math.random()}`);
  private readonly pendingCalls = new Set<(reason: unknown) => void>();

  constructor(readonly threads: number) {
    this.failures.onmessage = (event) => this.close(new Crash(event.data));
    this.worker.onerror = (event) => this.close(new Crash(event.message ?? "it did not load"));
    const giveUp = () => this.close(new Error("The engine did not start. Reload the page."));
    const timer = setTimeout(giveUp, START_TIMEOUT_MS);
    const engineUrl = new URL("wasm/coterie.js", document.baseURI).href;
    const options = { engineUrl, threads, failureChannel: this.failures.name };
    this.started = this.call((remote) => remote.start(options)).finally(() => clearTimeout(timer));
    this.started.catch((error) => this.close(error));
  }

  /** Fails when the connection closes, where a bare call would never answer. */
  call<T>(work: (remote: Remote<WorkerApi>) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.isClosed) throw new Crash("it was closed");
      this.pendingCalls.add(reject);
      work(this.remote)
        .then(resolve, (error) => {
          // A trap leaves the engine's memory in no known state.
          if (error?.name === "RuntimeError") this.close(new Crash(error.message));
          reject(error);
        })
        .finally(() => this.pendingCalls.delete(reject));
    });
  }

  close(reason?: unknown): void {
    this.isClosed = true;
    this.worker.terminate();
    this.failures.close();
    for (const reject of this.pendingCalls) reject(reason);
  }
}
