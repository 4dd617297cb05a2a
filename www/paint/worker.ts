// The painter. It keeps one picture, and is told what has changed in it.

import { expose, transfer } from "comlink";
import { CanvasPen } from "./canvas-pen";
import { paintMatrix } from "./matrix";
import { paintNetwork } from "./network";
import { paintOverview } from "./overview";
import type { Pen } from "./pen";
import type { Frame, Picture, Tag } from "./picture";
import { Scene } from "./scene";
import { paintSheet, sheetSize } from "./sheet";
import { SvgPen } from "./svg-pen";
import { WebGlLayer } from "./webgl";

/** A device that keeps losing its context is better off in 2D. */
const MOST_CONTEXTS = 4;

const canvas = new OffscreenCanvas(1, 1);
const kept = {} as Picture;
let webGl: WebGlLayer | undefined;
let contexts = 0;

function paint(pen: Pen, picture: Picture): Tag[] {
  const scene = new Scene(picture);
  if (picture.matrix) return paintMatrix(pen, scene, picture.matrix);
  if (picture.overview) return paintOverview(pen, scene, picture.overview);
  return picture.positions ? paintNetwork(pen, scene) : [];
}

const api = {
  frame(changes: Partial<Picture>): Frame {
    const { size, scale, theme } = Object.assign(kept, changes);
    for (;;) {
      if (contexts === 0 || webGl?.isLost)
        webGl = contexts++ < MOST_CONTEXTS ? WebGlLayer.create() : undefined;
      const tags = paint(new CanvasPen(canvas, size, scale, theme.font, webGl), kept);
      if (webGl?.isLost) continue;
      const bitmap = canvas.transferToImageBitmap();
      return transfer({ bitmap, tags, renderer: webGl ? "webgl2" : "2d" }, [bitmap]);
    }
  },

  async sheet(format: "png" | "svg", pictures: [Picture, ...Picture[]]): Promise<Blob> {
    const [size, [{ scale, theme }]] = [sheetSize(pictures), pictures];
    const pen =
      format === "svg"
        ? new SvgPen(size, theme.font)
        : new CanvasPen(canvas, size, scale, theme.font);
    paintSheet(pen, pictures, (picture) => paint(pen, picture));
    return pen instanceof SvgPen ? pen.toBlob() : canvas.convertToBlob();
  },
};

export type PainterApi = typeof api;
expose(api);
