// The plate that names a community in a picture.

import { inkOn } from "./palette";
import { abridged, type Pen, roundedBox, type Type, widthOf } from "./pen";
import type { Box, Picture, Point } from "./picture";

const LINE_HEIGHT = 14;
const CAPTION_HEIGHT = 12;
const PADDING = 3;
const INDENT = 5;
/** In letters. */
const LONGEST_LINE = 24;

export interface Wording {
  lines: string[];
  caption?: string;
}

/** A number, and perhaps a name with a caption above it. */
export interface Plate {
  width: number;
  height: number;
  paint: (pen: Pen, box: Box) => void;
}

/** On two lines if it is long: before a second attribute, or else at the space nearest its middle. */
function wrapped(name: string): string[] {
  const spaces = [...name.matchAll(/ /g)].map(({ index }) => index);
  const offMiddle = (at: number): number => Math.abs(at - name.length / 2);
  const cut = name.includes(" + ")
    ? name.indexOf(" + ")
    : spaces.sort((a, b) => offMiddle(a) - offMiddle(b))[0];
  const lines =
    name.length <= LONGEST_LINE || !cut ? [name] : [name.slice(0, cut), name.slice(cut + 1)];
  return lines.map((line) => abridged(line, LONGEST_LINE + 4));
}

/** "office: Oslo" is the name Oslo under the caption office. */
export function wordingOf(label: string): Wording {
  const cut = label.indexOf(": ");
  if (cut <= 0) return { lines: wrapped(label) };
  return {
    lines: wrapped(label.slice(cut + 2)),
    caption: abridged(label.slice(0, cut), LONGEST_LINE),
  };
}

export function plateOf(
  { groups, colouring, theme }: Picture,
  community: number,
  { lines, caption }: Wording = { lines: [] },
): Plate {
  const [lineHeight, captionHeight] = [
    LINE_HEIGHT * theme.textScale,
    CAPTION_HEIGHT * theme.textScale,
  ];
  const colour = colouring ? theme.softInk : (groups?.entries[community]?.colour ?? theme.ink);
  const bold: Type = { size: 13 * theme.textScale, isBold: true, colour: theme.ink };
  const small: Type = { size: 11 * theme.textScale, colour: theme.softInk };
  const number = `${community + 1}`;
  const measure = (text: string, type: Type): number => widthOf(text, type, theme.font);
  const badge = Math.max(measure(number, bold) + 2 * PADDING, lineHeight + 2 * PADDING);
  const widths = [measure(caption ?? "", small), ...lines.map((line) => measure(line, bold))];
  const above = PADDING + (caption ? captionHeight : 0);
  return {
    width: badge + (lines.length > 0 ? Math.max(...widths) + 2 * INDENT : 0),
    height: above + Math.max(lines.length, 1) * lineHeight + PADDING,
    paint: (pen, box) => {
      const [{ x, y, height }, left] = [box, box.x + badge + INDENT];
      const rim = lines.length > 0 ? colour : theme.paper;
      pen.path(roundedBox(box), { fill: theme.paper, fillAlpha: 0.92, stroke: rim, width: 1.25 });
      pen.path(roundedBox({ ...box, width: badge }), { fill: colour });
      const middle: Point = [x + (badge - measure(number, bold)) / 2, y + height / 2];
      pen.text(number, middle, { ...bold, colour: inkOn(colour) });
      if (caption) pen.text(caption, [left, y + PADDING + captionHeight / 2 - 1], small);
      for (const [at, line] of lines.entries())
        pen.text(line, [left, y + above + (at + 0.5) * lineHeight], bold);
    },
  };
}
