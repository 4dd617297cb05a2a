// The page's door to a painter.

import { type Remote, wrap } from "comlink";
import url from "../../target/generated/workers/painter.js?url";
import { scriptAt } from "../engine/thread";
import type { Frame, Picture } from "./picture";
import type { PainterApi } from "./worker";

const script = scriptAt(url);

export class Painter {
  private readonly worker = new Worker(script);
  private readonly remote: Remote<PainterApi> = wrap(this.worker);
  private sent: Partial<Picture> = {};
  private giveUp: (reason: Error) => void = () => {};

  /** One at a time. It fails if the worker does, where a bare call would never answer. */
  private call<T>(answer: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.giveUp = reject;
      this.worker.onerror = () => this.giveUp(new Error("The picture could not be drawn."));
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

  static sheet(format: "png" | "svg", pictures: [Picture, ...Picture[]]): Promise<Blob> {
    const painter = new Painter();
    return painter.call(painter.remote.sheet(format, pictures)).finally(() => painter.close());
  }

  close(): void {
    this.worker.terminate();
  }
}
