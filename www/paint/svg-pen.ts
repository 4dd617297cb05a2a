// Writes a picture as SVG.

import { type Disc, type Marks, TURN } from "./marks";
import { asColour } from "./palette";
import { baseline, HALO_WIDTH, type Paint, type Pen, short, type Type } from "./pen";
import type { Box, Point, Size } from "./picture";

type Attributes = Record<string, string | number | undefined>;

/** Safe as content and between quotes. A character that XML cannot hold becomes U+FFFD. */
function escaped(text: string): string {
  const held = text.toWellFormed().replace(/[\p{Cc}\ufffe\uffff]/gu, "\ufffd");
  return held.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

function opening(name: string, attributes: Attributes): string {
  const given = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined
      ? []
      : `${key}="${typeof value === "number" ? short(value) : escaped(value)}"`,
  );
  return `<${name} ${given.join(" ")}`;
}

function slice({ x, y, from, to, radius }: Disc): string {
  const on = (turned: number): string =>
    `${short(x + radius * Math.sin(turned * TURN))} ${short(y - radius * Math.cos(turned * TURN))}`;
  const r = short(radius);
  return `M${short(x)} ${short(y)}L${on(from)}A${r} ${r} 0 ${+(to - from > 0.5)} 1 ${on(to)}Z`;
}

export class SvgPen implements Pen {
  private readonly lines: string[] = [];

  constructor(
    private readonly size: Size,
    private readonly family: string,
  ) {}

  private add(name: string, attributes: Attributes, text?: string): void {
    const end = text === undefined ? "/>" : `>${escaped(text)}</${name}>`;
    this.lines.push(opening(name, attributes) + end);
  }

  marks(marks: Marks): void {
    for (const mark of marks) {
      const [colour, alpha] = [asColour(mark.rgb), mark.alpha < 1 ? mark.alpha : undefined];
      const stroked = (width: number) => ({
        stroke: colour,
        "stroke-width": width,
        "stroke-opacity": alpha,
      });
      const filled = { fill: colour, "fill-opacity": alpha };
      if (mark.kind === "line") {
        const [x1, y1, x2, y2] = mark.ends;
        this.add("line", { x1, y1, x2, y2, ...stroked(mark.width) });
        continue;
      }
      const { x: cx, y: cy, radius, hole } = mark;
      if (mark.to - mark.from < 1) this.add("path", { d: slice(mark), ...filled });
      else if (hole === 0) this.add("circle", { cx, cy, r: radius, ...filled });
      else
        this.add("circle", {
          cx,
          cy,
          r: (radius + hole) / 2,
          fill: "none",
          ...stroked(radius - hole),
        });
    }
  }

  path(d: string, { fill = "none", fillAlpha, stroke, strokeAlpha, width, dash }: Paint): void {
    this.add("path", {
      d,
      fill,
      "fill-opacity": fillAlpha,
      stroke,
      "stroke-opacity": strokeAlpha,
      "stroke-width": width,
      "stroke-dasharray": dash,
    });
  }

  text(text: string, [x, y]: Point, type: Type): void {
    const halo = type.halo
      ? { stroke: type.halo, "stroke-width": HALO_WIDTH, "paint-order": "stroke" }
      : {};
    const font = { "font-size": type.size, "font-weight": type.isBold ? 600 : undefined };
    this.add("text", { x, y: y + baseline(type), fill: type.colour, ...font, ...halo }, text);
  }

  within(box: Box, draw: () => void): void {
    this.lines.push(`${opening("svg", { ...box })}>`);
    draw();
    this.lines.push("</svg>");
  }

  toBlob(): Blob {
    const { width, height } = this.size;
    const root = opening("svg", {
      xmlns: "http://www.w3.org/2000/svg",
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      "font-family": this.family,
      "stroke-linejoin": "round",
    });
    return new Blob([`${root}>\n${this.lines.join("\n")}\n</svg>\n`], { type: "image/svg+xml" });
  }
}
