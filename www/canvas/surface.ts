// Keeps a canvas in step with its subject, its own size, and the camera.

import { computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import type { Subject } from "../key";
import { rowHeight } from "../paint/matrix";
import { discOf } from "../paint/overview";
import { Painter } from "../paint/painter";
import type { Frame, Picture, Point } from "../paint/picture";
import { Scene } from "../paint/scene";
import { fail } from "../tasks";
import { camera, isPresenting } from "../viewing";
import { isDark, themeOf } from "./theme";

/** While frames take longer than this, the last one is moved with the camera. */
const SLOW_FRAME_MS = 50;
const MOST_FAILURES = 3;
/** As in the style sheet. */
const LARGE_TYPE = 1.3;

/** What is under the pointer. */
export interface Target {
  at: Point;
  node?: number;
  community?: number;
}

export class Surface {
  readonly hover = signal<Target | undefined>(undefined);
  /** Whether the canvas is behind its subject. */
  readonly isBehind = signal(true);
  readonly scene: ReadonlySignal<Scene | undefined>;
  readonly closing = new AbortController();
  private readonly screen = signal({ size: { width: 0, height: 0 }, scale: devicePixelRatio });
  private painter = new Painter();
  private shown?: Frame & { scene: Scene; isSlow: boolean };
  private isPainting = false;
  private failures = 0;

  constructor(
    readonly canvas: HTMLCanvasElement,
    subject: ReadonlySignal<Subject | undefined>,
  ) {
    const theme = computed(() =>
      themeOf(isDark.value ? "current" : "light", isPresenting.value ? LARGE_TYPE : 1),
    );
    const hovered = computed(() => this.hover.value?.node);
    this.scene = computed(() => {
      if (!subject.value || this.screen.value.size.width * this.screen.value.size.height === 0)
        return undefined;
      const view = { ...this.screen.value, camera: camera.value, theme: theme.value };
      return new Scene({ ...subject.value, ...view, hovered: hovered.value });
    });
    const resizing = new ResizeObserver(() => this.measure());
    resizing.observe(canvas.parentElement ?? canvas);
    this.watchDensity();
    const stopWatching = effect(() => {
      this.scene.value;
      this.isBehind.value = true;
      if (this.shown?.isSlow || !this.scene.value) this.show();
      queueMicrotask(() => this.keepPainting());
    });
    this.closing.signal.addEventListener("abort", () => {
      resizing.disconnect();
      stopWatching();
      this.painter.close();
    });
  }

  private measure(): void {
    const [room, scale] = [this.canvas.parentElement?.getBoundingClientRect(), devicePixelRatio];
    // In whole pixels of the device, or the picture would be stretched and blurred.
    const whole = (side = 0): number => Math.floor(side * scale) / scale;
    const size = { width: whole(room?.width), height: whole(room?.height) };
    Object.assign(this.canvas.style, { width: `${size.width}px`, height: `${size.height}px` });
    this.screen.value = { size, scale };
    this.show();
  }

  /** It changes when the window moves to another screen. */
  private watchDensity(): void {
    const onChange = (): void => {
      this.measure();
      this.watchDensity();
    };
    const options = { once: true, signal: this.closing.signal };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener(
      "change",
      onChange,
      options,
    );
  }

  /** One frame is asked for at a time, always of the newest scene. */
  private async keepPainting(): Promise<void> {
    if (this.isPainting) return;
    this.isPainting = true;
    for (
      let scene = this.scene.peek();
      scene && scene !== this.shown?.scene;
      scene = this.scene.peek()
    ) {
      const started = performance.now();
      try {
        const frame = await this.painter.frame(scene.picture);
        this.shown?.bitmap.close();
        this.shown = { ...frame, scene, isSlow: performance.now() - started > SLOW_FRAME_MS };
        this.failures = 0;
        this.show();
        await new Promise(requestAnimationFrame);
      } catch (error) {
        if (++this.failures > MOST_FAILURES) {
          fail(error, true);
          break;
        }
        this.painter.close();
        this.painter = new Painter();
      }
      if (this.closing.signal.aborted) return;
    }
    this.isBehind.value = !this.scene.peek();
    this.isPainting = false;
  }

  private show(): void {
    const [{ canvas, shown }, now, { size, scale }] = [this, this.scene.peek(), this.screen.peek()];
    // Setting the size also clears it.
    canvas.width = Math.round(size.width * scale);
    canvas.height = Math.round(size.height * scale);
    const kind = ({ graph, overview, matrix }: Picture): object => overview ?? matrix ?? graph;
    if (!shown || !now || kind(shown.scene.picture) !== kind(now.picture)) return;
    const isMoved = shown.isSlow && now.picture.bounds === shown.scene.picture.bounds;
    const [x, y] = isMoved ? now.project(shown.scene.invert([0, 0])) : [0, 0];
    const growth =
      ((isMoved ? now.zoom / shown.scene.zoom : 1) * scale) / shown.scene.picture.scale;
    const { bitmap } = shown;
    const corner = [x, y].map((along) => Math.round(along * scale)) as Point;
    canvas
      .getContext("2d")
      ?.drawImage(bitmap, ...corner, bitmap.width * growth, bitmap.height * growth);
    canvas.dataset.renderer = shown.renderer;
  }

  targetAt(at: Point): Target | undefined {
    const [scene, [x, y]] = [this.scene.peek(), at];
    if (!scene) return undefined;
    const tag = this.shown?.tags.find(
      (box) => x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height,
    );
    if (tag) return { at, community: tag.community };
    const { overview, matrix } = scene.picture;
    if (overview) {
      const community = overview.radii.findIndex((_, each) => {
        const [middle, centre, radius] = discOf(scene, overview, each);
        return Math.hypot(x - middle, y - centre) <= radius + 2;
      });
      return community < 0 ? undefined : { at, community };
    }
    const [across, down] = scene.invert(at);
    const node = !matrix
      ? scene.nodeAt(at)
      : across >= 0 && across <= 1
        ? matrix.order[Math.floor(down / rowHeight(matrix))]
        : undefined;
    return node === undefined ? undefined : { at, node };
  }
}
