// What a picture is drawn with, so that the screen, a PNG and an SVG show the same.

import type { Marks } from "./marks";
import type { Box, Point } from "./picture";

export interface Paint {
  fill?: string;
  fillAlpha?: number;
  stroke?: string;
  strokeAlpha?: number;
  width?: number;
  dash?: number;
}

export interface Type {
  size: number;
  isBold?: boolean;
  colour: string;
  /** A rim that keeps it legible over lines. */
  halo?: string;
}

export interface Pen {
  marks(marks: Marks): void;
  /** From SVG's path data. */
  path(data: string, paint: Paint): void;
  /** From its left end, at half its height. */
  text(text: string, at: Point, type: Type): void;
  /** Draws with the origin at the corner of `box`, and only inside it. */
  within(box: Box, draw: () => void): void;
}

export const HALO_WIDTH = 3;

export function fontOf({ size, isBold }: Type, family: string): string {
  return `${isBold ? 600 : 400} ${size}px ${family}`;
}

/** Drawn text sits this far below its middle. Viewers of SVG do not all know how to centre it. */
export function baseline({ size }: Type): number {
  return 0.35 * size;
}

export const short = (number: number): number => Math.round(100 * number) / 100;

export function roundedBox({ x, y, width, height }: Box, r = 5): string {
  const corner = (across: number, down: number): string => `a${r} ${r} 0 0 1 ${across} ${down}`;
  const [w, h] = [short(width - 2 * r), short(height - 2 * r)];
  return `M${short(x + r)} ${short(y)}h${w}${corner(r, r)}v${h}${corner(-r, r)}h${-w}${corner(-r, -r)}v${-h}${corner(r, -r)}Z`;
}

/** A closed curve that the corners only pull at. */
export function smoothRing(corners: Point[]): string {
  const parts = corners.map(([x, y], at) => {
    const [nextX, nextY] = corners[(at + 1) % corners.length] ?? [x, y];
    return [`${short(x)} ${short(y)}`, `${short((x + nextX) / 2)} ${short((y + nextY) / 2)}`];
  });
  return `M${parts.at(-1)?.[1]}${parts.map((part) => `Q${part.join(" ")}`).join("")}Z`;
}

const ruler = new OffscreenCanvas(1, 1).getContext("2d");

export function widthOf(text: string, type: Type, family: string): number {
  if (!ruler) return 0.6 * type.size * text.length;
  ruler.font = fontOf(type, family);
  return ruler.measureText(text).width;
}

/** On one line, and without its middle if it is long: names often differ only at the end. */
export function abridged(text: string, longest: number): string {
  const letters = [...text.replace(/\s+/g, " ")];
  if (letters.length <= longest) return letters.join("");
  const tail = Math.floor(longest / 3);
  return `${letters.slice(0, longest - tail - 1).join("")}…${letters.slice(-tail).join("")}`;
}
