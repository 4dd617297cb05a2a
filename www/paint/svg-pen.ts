// Writes a picture as SVG.

import type { Box, Point, Size } from "../graph/geometry";
import { formatColour } from "../ui/palette";
import { type Disc, type Marks, TURN } from "./marks";
import {
  baselineOffset,
  HALO_WIDTH,
  type PathStyle,
  type Pen,
  rounded,
  type TextStyle,
} from "./pen";

type Attributes = Record<string, string | number | undefined>;

/** Escapes text for content and attributes. A character that XML cannot hold becomes U+FFFD. */
function escapeXml(text: string): string {
  const valid = text.toWellFormed().replace(/[\p{Cc}\ufffe\uffff]/gu, "\ufffd");
  return valid.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function openingTag(name: string, attributes: Attributes): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined
      ? []
      : `${key}="${typeof value === "number" ? rounded(value) : escapeXml(value)}"`,
  );
  return `<${name} ${pairs.join(" ")}`;
}

function sectorPath({ x, y, from, to, radius }: Disc): string {
  const pointAt = (turns: number): string =>
    `${rounded(x + radius * Math.sin(turns * TURN))} ${rounded(y - radius * Math.cos(turns * TURN))}`;
  const r = rounded(radius);
  return `M${rounded(x)} ${rounded(y)}L${pointAt(from)}A${r} ${r} 0 ${+(to - from > 0.5)} 1 ${pointAt(to)}Z`;
}

export class SvgPen implements Pen {
  private readonly lines: string[] = [];

  constructor(
    private readonly size: Size,
    private readonly fontFamily: string,
  ) {}

  private add(name: string, attributes: Attributes, text?: string): void {
    const end = text === undefined ? "/>" : `>${escapeXml(text)}</${name}>`;
    this.lines.push(openingTag(name, attributes) + end);
  }

  marks(marks: Marks): void {
    for (const mark of marks) {
      const colour = formatColour(mark.rgb);
      const alpha = mark.alpha < 1 ? mark.alpha : undefined;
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
      const { x: cx, y: cy, radius, innerRadius } = mark;
      if (mark.to - mark.from < 1) this.add("path", { d: sectorPath(mark), ...filled });
      else if (innerRadius === 0) this.add("circle", { cx, cy, r: radius, ...filled });
      else
        this.add("circle", {
          cx,
          cy,
          r: (radius + innerRadius) / 2,
          fill: "none",
          ...stroked(radius - innerRadius),
        });
    }
  }

  path(d: string, { fill = "none", fillAlpha, stroke, strokeAlpha, width, dash }: PathStyle): void {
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

  text(text: string, [x, y]: Point, style: TextStyle): void {
    const halo = style.halo
      ? { stroke: style.halo, "stroke-width": HALO_WIDTH, "paint-order": "stroke" }
      : {};
    const font = { "font-size": style.size, "font-weight": style.isBold ? 600 : undefined };
    this.add(
      "text",
      { x, y: y + baselineOffset(style), fill: style.colour, ...font, ...halo },
      text,
    );
  }

  within(box: Box, draw: () => void): void {
    this.lines.push(`${openingTag("svg", { ...box })}>`);
    draw();
    this.lines.push("</svg>");
  }

  toBlob(): Blob {
    const { width, height } = this.size;
    const root = openingTag("svg", {
      xmlns: "http://www.w3.org/2000/svg",
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      "font-family": this.fontFamily,
      "stroke-linejoin": "round",
    });
    return new Blob([`${root}>\n${this.lines.join("\n")}\n</svg>\n`], { type: "image/svg+xml" });
  }
}
