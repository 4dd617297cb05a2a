// The page's client for a painter worker.

import { type Remote, wrap } from "comlink";
import url from "../../target/generated/workers/painter.js?url";
import { scriptAt } from "../engine/thread";
import type { Panel } from "./figure";
import type { Frame, Picture } from "./picture";
import type { PainterApi } from "./worker";

const script = scriptAt(url);

export class Painter {
  private readonly worker = new Worker(script);
  private readonly remote: Remote<PainterApi> = wrap(this.worker);
  private sent: Partial<Picture> = {};

  /**
   * Awaits one call at a time, and rejects if the worker dies, where Comlink alone would never
   * answer.
   */
  private call<T>(answer: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.worker.onerror = () => reject(new Error("The picture could not be drawn."));
      answer.then(resolve, reject);
    });
  }

  frame(picture: Picture): Promise<Frame> {
    const keys = Object.keys({ ...this.sent, ...picture }) as (keyof Picture)[];
    const changes = keys
      .filter((key) => picture[key] !== this.sent[key])
      .map((key) => [key, picture[key]]);
    this.sent = picture;
    return this.call(this.remote.frame(Object.fromEntries(changes)));
  }

  static figure(format: "png" | "svg", panels: [Panel, ...Panel[]]): Promise<Blob> {
    const painter = new Painter();
    return painter.call(painter.remote.figure(format, panels)).finally(() => painter.close());
  }

  close(): void {
    this.worker.terminate();
  }
}
