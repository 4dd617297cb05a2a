// The drawing interface that the screen, a PNG and an SVG share, so that they show the same.

import type { Box, Point } from "../graph/geometry";
import type { Marks } from "./marks";

export interface PathStyle {
  fill?: string;
  fillAlpha?: number;
  stroke?: string;
  strokeAlpha?: number;
  width?: number;
  dash?: number;
}

export interface TextStyle {
  size: number;
  isBold?: boolean;
  colour: string;
  /** A halo of this colour keeps the text legible over lines. */
  halo?: string;
}

export interface Pen {
  marks(marks: Marks): void;
  /** Draws a path that is given as SVG path data. */
  path(data: string, style: PathStyle): void;
  /** Draws text whose left end is vertically centred on `point`. */
  text(text: string, point: Point, style: TextStyle): void;
  /** Draws with the origin at the corner of `box`, and only inside it. */
  within(box: Box, draw: () => void): void;
}

export const HALO_WIDTH = 3;

export function fontOf({ size, isBold }: TextStyle, fontFamily: string): string {
  return `${isBold ? 600 : 400} ${size}px ${fontFamily}`;
}

/**
 * The baseline lies this far below the text's middle. Not all SVG viewers can centre text
 * themselves.
 */
export function baselineOffset({ size }: TextStyle): number {
  return 0.35 * size;
}

export const rounded = (number: number): number => Math.round(100 * number) / 100;

export function roundedBox({ x, y, width, height }: Box, r = 5): string {
  const corner = (dx: number, dy: number): string => `a${r} ${r} 0 0 1 ${dx} ${dy}`;
  const [w, h] = [rounded(width - 2 * r), rounded(height - 2 * r)];
  return `M${rounded(x + r)} ${rounded(y)}h${w}${corner(r, r)}v${h}${corner(-r, r)}h${-w}${corner(-r, -r)}v${-h}${corner(r, -r)}Z`;
}

/** Returns a closed curve that has the corners as its Bézier control points. */
export function smoothRing(corners: Point[]): string {
  const parts = corners.map(([x, y], index) => {
    const [nextX, nextY] = corners[(index + 1) % corners.length] ?? [x, y];
    return [
      `${rounded(x)} ${rounded(y)}`,
      `${rounded((x + nextX) / 2)} ${rounded((y + nextY) / 2)}`,
    ];
  });
  return `M${parts.at(-1)?.[1]}${parts.map((part) => `Q${part.join(" ")}`).join("")}Z`;
}

const measuringContext = new OffscreenCanvas(1, 1).getContext("2d");

export function textWidth(text: string, style: TextStyle, fontFamily: string): number {
  if (!measuringContext) return 0.6 * style.size * text.length;
  measuringContext.font = fontOf(style, fontFamily);
  return measuringContext.measureText(text).width;
}

/**
 * Puts text on one line and cuts out its middle if it is long, since names often differ only at the
 * end.
 */
export function truncateMiddle(text: string, maxLength: number): string {
  const characters = [...text.replace(/\s+/g, " ")];
  if (characters.length <= maxLength) return characters.join("");
  const tail = Math.floor(maxLength / 3);
  return `${characters.slice(0, maxLength - tail - 1).join("")}…${characters.slice(-tail).join("")}`;
}
