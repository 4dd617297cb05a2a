// The painter's worker. It keeps one picture, and is sent only what has changed in it.

import { expose, transfer } from "comlink";
import { CanvasPen } from "./canvas-pen";
import { figureSize, paintFigure } from "./figure";
import { paintMatrix } from "./matrix";
import { paintNetwork } from "./network";
import { paintOverview } from "./overview";
import type { Pen } from "./pen";
import type { Frame, LabelBox, Picture } from "./picture";
import { Scene } from "./scene";
import { SvgPen } from "./svg-pen";
import { WebGlLayer } from "./webgl";

/** A device that keeps losing its context is better off in 2D. */
const MAX_CONTEXTS = 4;

const canvas = new OffscreenCanvas(1, 1);
const current = {} as Picture;
let webGl: WebGlLayer | undefined;
let contextCount = 0;

function paint(pen: Pen, picture: Picture): LabelBox[] {
  const scene = new Scene(picture);
  if (picture.matrix) return paintMatrix(pen, scene, picture.matrix);
  if (picture.overview) return paintOverview(pen, scene, picture.overview);
  return picture.positions ? paintNetwork(pen, scene) : [];
}

const api = {
  frame(changes: Partial<Picture>): Frame {
    const { size, scale, theme } = Object.assign(current, changes);
    for (;;) {
      if (contextCount === 0 || webGl?.isLost)
        webGl = contextCount++ < MAX_CONTEXTS ? WebGlLayer.create() : undefined;
      const labelBoxes = paint(new CanvasPen(canvas, size, scale, theme.font, webGl), current);
      if (webGl?.isLost) continue;
      const bitmap = canvas.transferToImageBitmap();
      return transfer({ bitmap, labelBoxes, renderer: webGl ? "webgl2" : "2d" }, [bitmap]);
    }
  },

  async figure(format: "png" | "svg", pictures: [Picture, ...Picture[]]): Promise<Blob> {
    const size = figureSize(pictures);
    const [{ scale, theme }] = pictures;
    const pen =
      format === "svg"
        ? new SvgPen(size, theme.font)
        : new CanvasPen(canvas, size, scale, theme.font);
    paintFigure(pen, pictures, (picture) => paint(pen, picture));
    return pen instanceof SvgPen ? pen.toBlob() : canvas.convertToBlob();
  },
};

export type PainterApi = typeof api;
expose(api);
