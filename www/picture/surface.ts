// Keeps a canvas in step with its content, its own size, and the camera.

import { computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import { isInside, type Point } from "../graph/geometry";
import { rowHeight } from "../paint/matrix";
import { discOf } from "../paint/overview";
import { Painter } from "../paint/painter";
import type { Frame, Picture, PictureContent } from "../paint/picture";
import { Scene } from "../paint/scene";
import { reportFailure } from "../tasks/activity";
import { camera } from "./camera";
import { isDark, themeOf } from "./theme";
import { isPresenting } from "./views";

/** While frames take longer than this, the last one is moved with the camera. */
const SLOW_FRAME_MS = 50;
const MAX_FAILURES = 3;
/** This must match the font size of `.presenting` in lessons.css. */
const PRESENTING_TEXT_SCALE = 1.3;

export interface PointerTarget {
  point: Point;
  node?: number;
  community?: number;
}

export class Surface {
  readonly hover = signal<PointerTarget | undefined>(undefined);
  /** This is true until the newest scene has been painted. */
  readonly isStale = signal(true);
  readonly scene: ReadonlySignal<Scene | undefined>;
  readonly lifetime = new AbortController();
  private readonly screen = signal({ size: { width: 0, height: 0 }, scale: devicePixelRatio });
  private painter = new Painter();
  private shown?: Frame & { scene: Scene; isSlow: boolean };
  private isPainting = false;
  private failures = 0;

  constructor(
    readonly canvas: HTMLCanvasElement,
    content: ReadonlySignal<PictureContent | undefined>,
  ) {
    const theme = computed(() =>
      themeOf(isDark.value ? "current" : "light", isPresenting.value ? PRESENTING_TEXT_SCALE : 1),
    );
    const hovered = computed(() => this.hover.value?.node);
    this.scene = computed(() => {
      if (!content.value || this.screen.value.size.width * this.screen.value.size.height === 0)
        return undefined;
      const view = { ...this.screen.value, camera: camera.value, theme: theme.value };
      return new Scene({ ...content.value, ...view, hovered: hovered.value });
    });
    const resizeObserver = new ResizeObserver(() => this.measure());
    resizeObserver.observe(canvas.parentElement ?? canvas);
    this.watchPixelRatio();
    const stopWatching = effect(() => {
      this.scene.value;
      this.isStale.value = true;
      if (this.shown?.isSlow || !this.scene.value) this.show();
      // A layout arrives just before its communities, and a large frame of it alone takes seconds.
      setTimeout(() => this.keepPainting());
    });
    this.lifetime.signal.addEventListener("abort", () => {
      resizeObserver.disconnect();
      stopWatching();
      this.painter.close();
    });
  }

  private measure(): void {
    const available = this.canvas.parentElement?.getBoundingClientRect();
    const scale = devicePixelRatio;
    // The size is in whole device pixels, or the picture would be stretched and blurred.
    const snapped = (side = 0): number => Math.floor(side * scale) / scale;
    const size = { width: snapped(available?.width), height: snapped(available?.height) };
    Object.assign(this.canvas.style, { width: `${size.width}px`, height: `${size.height}px` });
    this.screen.value = { size, scale };
    this.show();
  }

  /** The pixel ratio changes when the window moves to another screen. */
  private watchPixelRatio(): void {
    const onChange = (): void => {
      this.measure();
      this.watchPixelRatio();
    };
    const options = { once: true, signal: this.lifetime.signal };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener(
      "change",
      onChange,
      options,
    );
  }

  /** One frame is asked for at a time, always of the newest scene. */
  private async keepPainting(): Promise<void> {
    if (this.isPainting || this.lifetime.signal.aborted) return;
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
        if (++this.failures > MAX_FAILURES) {
          reportFailure(error);
          break;
        }
        this.painter.close();
        this.painter = new Painter();
      }
      if (this.lifetime.signal.aborted) return;
    }
    this.isStale.value = !this.scene.peek();
    this.isPainting = false;
  }

  private show(): void {
    const { canvas, shown } = this;
    const current = this.scene.peek();
    const { size, scale } = this.screen.peek();
    // Setting the size also clears the canvas.
    canvas.width = Math.round(size.width * scale);
    canvas.height = Math.round(size.height * scale);
    const kind = ({ graph, overview, matrix }: Picture): object => overview ?? matrix ?? graph;
    if (!shown || !current || kind(shown.scene.picture) !== kind(current.picture)) return;
    const isMoved = shown.isSlow && current.picture.bounds === shown.scene.picture.bounds;
    const [x, y] = isMoved ? current.project(shown.scene.invert([0, 0])) : [0, 0];
    const magnification =
      ((isMoved ? current.zoom / shown.scene.zoom : 1) * scale) / shown.scene.picture.scale;
    const { bitmap } = shown;
    const corner = [x, y].map((along) => Math.round(along * scale)) as Point;
    canvas
      .getContext("2d")
      ?.drawImage(bitmap, ...corner, bitmap.width * magnification, bitmap.height * magnification);
    canvas.dataset.renderer = shown.renderer;
  }

  /** Returns a test of which communities' outlines lie around a point, as they are drawn now. */
  outlinesAround(): (point: Point) => number[] {
    const outlines = this.shown?.outlines ?? [];
    return (point) =>
      outlines
        .filter(({ rings }) => rings.some((ring) => isInside(point, ring)))
        .map(({ community }) => community);
  }

  targetAt(point: Point): PointerTarget | undefined {
    const scene = this.scene.peek();
    const [x, y] = point;
    if (!scene) return undefined;
    const label = this.shown?.labelBoxes.find(
      (box) => x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height,
    );
    if (label) return { point, community: label.community };
    const { overview, matrix } = scene.picture;
    if (overview) {
      const community = overview.radii.findIndex((_, index) => {
        const [centreX, centreY, radius] = discOf(scene, overview, index);
        return Math.hypot(x - centreX, y - centreY) <= radius + 2;
      });
      return community < 0 ? undefined : { point, community };
    }
    const [planeX, planeY] = scene.invert(point);
    const node = !matrix
      ? scene.nodeAt(point)
      : planeX >= 0 && planeX <= 1
        ? matrix.order[Math.floor(planeY / rowHeight(matrix))]
        : undefined;
    return node === undefined ? undefined : { point, node };
  }
}
