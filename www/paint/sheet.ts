// Pictures to take away: side by side, each with its title and its legend.

import { counted } from "../format";
import { keyOf } from "../key";
import { Marks } from "./marks";
import { asNumber } from "./palette";
import { abridged, type Pen, type Type } from "./pen";
import type { Picture, Size } from "./picture";

const MARGIN = 24;
const TITLE_HEIGHT = 44;
const ROW_HEIGHT = 20;
const COLUMNS = 2;
const MOST_ENTRIES = 50;
const LONGEST_LABEL = 52;

function legendOf(picture: Picture): {
  entries: { text: string; colour: string }[];
  lines: string[];
} {
  const shown = picture.colouring ?? picture.groups;
  const all = shown?.entries ?? [];
  const entries = all.slice(0, MOST_ENTRIES).map(({ label, size, colour }, at) => {
    const number = picture.colouring ? "" : `${at + 1}. `;
    return {
      colour,
      text: `${number}${abridged(label, LONGEST_LABEL)} (${size.toLocaleString("en")})`,
    };
  });
  const more =
    all.length > MOST_ENTRIES ? [`And ${counted(all.length - MOST_ENTRIES, "smaller one")}.`] : [];
  return { entries, lines: [...more, ...keyOf(picture)] };
}

export function sheetSize(pictures: Picture[]): Size {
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

export function paintSheet(pen: Pen, pictures: Picture[], paint: (picture: Picture) => void): void {
  const { height } = sheetSize(pictures);
  for (const [place, picture] of pictures.entries()) {
    const { size, theme, groups, colouring } = picture;
    const type: Type = { size: 13, colour: theme.ink };
    pen.within({ x: place * size.width, y: 0, width: size.width, height }, () => {
      pen.path(`M0 0H${size.width}V${height}H0Z`, { fill: theme.paper });
      const title = [groups?.title, colouring && `coloured by ${colouring.title}`]
        .filter(Boolean)
        .join(", ");
      pen.text(abridged(title, 90), [MARGIN, MARGIN], { ...type, size: 16, isBold: true });
      pen.within({ x: 0, y: TITLE_HEIGHT, ...size }, () => paint(picture));

      const { entries, lines } = legendOf(picture);
      const [rows, swatches] = [Math.ceil(entries.length / COLUMNS), new Marks()];
      const rowAt = (row: number): number => TITLE_HEIGHT + size.height + MARGIN + row * ROW_HEIGHT;
      for (const [at, { text, colour }] of entries.entries()) {
        const x = MARGIN + (Math.floor(at / rows) * (size.width - 2 * MARGIN)) / COLUMNS;
        swatches.ink(asNumber(colour)).disc(x + 6, rowAt(at % rows), 6);
        pen.text(text, [x + 18, rowAt(at % rows)], type);
      }
      pen.marks(swatches);
      for (const [at, line] of lines.entries()) {
        pen.text(line, [MARGIN, rowAt(rows + at + 0.4)], { ...type, colour: theme.softInk });
      }
    });
  }
}
