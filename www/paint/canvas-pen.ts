// Draws on a canvas. Marks use WebGL2 where it is available, and all else uses Canvas 2D.

import type { Box, Point, Size } from "../graph/geometry";
import { formatColour } from "../ui/palette";
import { type Disc, type Marks, TURN } from "./marks";
import {
  baselineOffset,
  fontOf,
  HALO_WIDTH,
  type PathStyle,
  type Pen,
  type TextStyle,
} from "./pen";
import type { WebGlLayer } from "./webgl";

/** Smaller discs are squares, which are much quicker to draw. */
const MIN_ROUND_RADIUS = 1.2;

export class CanvasPen implements Pen {
  private readonly context: OffscreenCanvasRenderingContext2D;

  /** With `webGl`, marks cannot be drawn `within` a box. */
  constructor(
    canvas: OffscreenCanvas,
    size: Size,
    private readonly scale: number,
    private readonly fontFamily: string,
    private readonly webGl?: WebGlLayer,
  ) {
    // Setting the size also clears the canvas.
    canvas.width = Math.max(Math.round(size.width * scale), 1);
    canvas.height = Math.max(Math.round(size.height * scale), 1);
    const context = canvas.getContext("2d");
    if (!context) throw new Error("This browser cannot draw the picture.");
    this.context = context;
    context.scale(scale, scale);
    context.lineJoin = "round";
  }

  marks(marks: Marks): void {
    const { context, scale, webGl } = this;
    if (webGl) {
      const { width, height } = context.canvas;
      context.globalAlpha = 1;
      context.drawImage(
        webGl.draw(marks, [width, height], scale),
        0,
        0,
        width / scale,
        height / scale,
      );
      return;
    }
    let rgb = -1;
    for (const mark of marks) {
      if (mark.rgb !== rgb) context.fillStyle = context.strokeStyle = formatColour(mark.rgb);
      rgb = mark.rgb;
      context.globalAlpha = mark.alpha;
      context.beginPath();
      if (mark.kind === "disc") this.disc(mark);
      else {
        context.moveTo(mark.ends[0], mark.ends[1]);
        context.lineTo(mark.ends[2], mark.ends[3]);
        context.lineWidth = mark.width;
        context.stroke();
      }
    }
  }

  private disc({ x, y, from, to, radius, innerRadius }: Disc): void {
    const { context } = this;
    if (radius * this.scale < MIN_ROUND_RADIUS) {
      context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
      return;
    }
    if (to - from < 1) context.moveTo(x, y);
    context.arc(x, y, radius, (from - 0.25) * TURN, (to - 0.25) * TURN);
    if (innerRadius > 0) context.arc(x, y, innerRadius, 0.75 * TURN, -0.25 * TURN, true);
    context.fill();
  }

  path(
    data: string,
    { fill, fillAlpha = 1, stroke, strokeAlpha = 1, width = 1, dash }: PathStyle,
  ): void {
    const { context } = this;
    const path = new Path2D(data);
    if (fill) {
      Object.assign(context, { fillStyle: fill, globalAlpha: fillAlpha });
      context.fill(path);
    }
    if (stroke) {
      Object.assign(context, { strokeStyle: stroke, globalAlpha: strokeAlpha, lineWidth: width });
      context.setLineDash(dash ? [dash] : []);
      context.stroke(path);
      context.setLineDash([]);
    }
  }

  text(text: string, [x, y]: Point, style: TextStyle): void {
    const { context } = this;
    Object.assign(context, {
      font: fontOf(style, this.fontFamily),
      globalAlpha: 1,
      fillStyle: style.colour,
    });
    if (style.halo) {
      Object.assign(context, { strokeStyle: style.halo, lineWidth: HALO_WIDTH });
      context.strokeText(text, x, y + baselineOffset(style));
    }
    context.fillText(text, x, y + baselineOffset(style));
  }

  within({ x, y, width, height }: Box, draw: () => void): void {
    const { context } = this;
    context.save();
    context.translate(x, y);
    context.beginPath();
    context.rect(0, 0, width, height);
    context.clip();
    draw();
    context.restore();
  }
}
