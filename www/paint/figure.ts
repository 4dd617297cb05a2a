// Draws a figure for export: pictures side by side, each with its title and its legend.

import type { Size } from "../graph/geometry";
import { counted } from "../ui/format";
import { parseColour } from "../ui/palette";
import { legendLines } from "./legend";
import { Marks } from "./marks";
import { type Pen, type TextStyle, truncateMiddle } from "./pen";
import type { Picture } from "./picture";

const MARGIN = 24;
const TITLE_HEIGHT = 44;
const ROW_HEIGHT = 20;
const COLUMNS = 2;
const MAX_ENTRIES = 50;
const MAX_LABEL_LENGTH = 52;

function legendOf(picture: Picture): {
  entries: { text: string; colour: string }[];
  lines: string[];
} {
  const shown = picture.colouring ?? picture.groups;
  const allEntries = shown?.entries ?? [];
  const entries = allEntries.slice(0, MAX_ENTRIES).map(({ label, size, colour }, index) => {
    const number = picture.colouring ? "" : `${index + 1}. `;
    return {
      colour,
      text: `${number}${truncateMiddle(label, MAX_LABEL_LENGTH)} (${size.toLocaleString("en")})`,
    };
  });
  const more =
    allEntries.length > MAX_ENTRIES
      ? [`And ${counted(allEntries.length - MAX_ENTRIES, "smaller one")}.`]
      : [];
  return { entries, lines: [...more, ...legendLines(picture)] };
}

export function figureSize(pictures: Picture[]): Size {
  const heights = pictures.map((picture) => {
    const { entries, lines } = legendOf(picture);
    const rows = Math.ceil(entries.length / COLUMNS) + lines.length;
    return TITLE_HEIGHT + picture.size.height + rows * ROW_HEIGHT + 2 * MARGIN;
  });
  return {
    width: pictures.reduce((sum, { size }) => sum + size.width, 0),
    height: Math.max(...heights),
  };
}

export function paintFigure(
  pen: Pen,
  pictures: Picture[],
  paint: (picture: Picture) => void,
): void {
  const { height } = figureSize(pictures);
  for (const [position, picture] of pictures.entries()) {
    const { size, theme, groups, colouring } = picture;
    const style: TextStyle = { size: 13, colour: theme.ink };
    pen.within({ x: position * size.width, y: 0, width: size.width, height }, () => {
      pen.path(`M0 0H${size.width}V${height}H0Z`, { fill: theme.paper });
      const title = [groups?.title, colouring && `coloured by ${colouring.title}`]
        .filter(Boolean)
        .join(", ");
      pen.text(truncateMiddle(title, 90), [MARGIN, MARGIN], { ...style, size: 16, isBold: true });
      pen.within({ x: 0, y: TITLE_HEIGHT, ...size }, () => paint(picture));

      const { entries, lines } = legendOf(picture);
      const rows = Math.ceil(entries.length / COLUMNS);
      const swatches = new Marks();
      const rowAt = (row: number): number => TITLE_HEIGHT + size.height + MARGIN + row * ROW_HEIGHT;
      for (const [index, { text, colour }] of entries.entries()) {
        const x = MARGIN + (Math.floor(index / rows) * (size.width - 2 * MARGIN)) / COLUMNS;
        swatches.setColour(parseColour(colour)).disc(x + 6, rowAt(index % rows), 6);
        pen.text(text, [x + 18, rowAt(index % rows)], style);
      }
      pen.marks(swatches);
      for (const [index, line] of lines.entries()) {
        pen.text(line, [MARGIN, rowAt(rows + index + 0.4)], { ...style, colour: theme.softInk });
      }
    });
  }
}
