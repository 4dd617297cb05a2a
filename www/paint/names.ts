// Each community's number on the map, and its name where there is room.

import { inkOn } from "./palette";
import { abridged, type Pen, roundedBox, type Type, widthOf } from "./pen";
import type { Box, Picture, Point, Tag } from "./picture";
import type { Room } from "./room";

export const BADGE_HEIGHT = 20;
const CAPTION_HEIGHT = 12;
const PADDING = 5;
const LONGEST_LINE = 28;
const MOST_NUMBERED = 80;
/** Names may take this much of the picture. */
const MOST_COVERED = 0.16;
/** A name may stand in the middle of a community if it hides no more of it than this. */
const MOST_HIDDEN = 0.3;
const PLACES_AROUND = 24;

/** Where a community lies on the screen. */
export interface Area {
  community: number;
  /** The largest first. */
  rings: Point[][];
  middle: Point;
  /** Whether text in its middle would hide nothing that can be made out. */
  isRoomy: boolean;
  isNamed: boolean;
}

/** A number, and perhaps a name with a caption above it. */
export interface Plate {
  width: number;
  height: number;
  paint: (pen: Pen, box: Box) => void;
}

export function areaOf(ring: Point[]): number {
  const twice = ring.reduce((sum, [x, y], at) => {
    const [nextX, nextY] = ring[(at + 1) % ring.length] ?? [x, y];
    return sum + x * nextY - nextX * y;
  }, 0);
  return Math.abs(twice) / 2;
}

export function plateOf(
  { groups, colouring, theme }: Picture,
  community: number,
  name = "",
  caption = "",
): Plate {
  const colour = colouring ? theme.softInk : (groups?.entries[community]?.colour ?? theme.ink);
  const bold: Type = { size: 13, isBold: true, colour: theme.ink };
  const small: Type = { size: 10.5, colour: theme.softInk };
  const number = `${community + 1}`;
  const measure = (text: string, type: Type): number => widthOf(text, type, theme.font);
  const badge = Math.max(measure(number, bold) + 2 * PADDING, BADGE_HEIGHT);
  const text = name ? Math.max(measure(name, bold), measure(caption, small)) + 2 * PADDING : 0;
  return {
    width: badge + text,
    height: BADGE_HEIGHT + (caption ? CAPTION_HEIGHT : 0),
    paint: (pen, box) => {
      const { x, y, height } = box;
      const rim = name ? colour : theme.paper;
      pen.path(roundedBox(box), { fill: theme.paper, fillAlpha: 0.92, stroke: rim, width: 1.25 });
      pen.path(roundedBox({ ...box, width: badge }), { fill: colour });
      const at: Point = [x + (badge - measure(number, bold)) / 2, y + height / 2];
      pen.text(number, at, { ...bold, colour: inkOn(colour) });
      if (caption) pen.text(caption, [x + badge + PADDING, y + 8], small);
      if (name) pen.text(name, [x + badge + PADDING, y + height - BADGE_HEIGHT / 2], bold);
    },
  };
}

/** "office: Oslo" is the name Oslo under the caption office. */
export function nameAndCaption(label: string): [name: string, caption: string] {
  const cut = label.indexOf(": ");
  const parts = cut > 0 ? [label.slice(cut + 2), label.slice(0, cut)] : [label, ""];
  return [abridged(parts[0] ?? "", LONGEST_LINE), abridged(parts[1] ?? "", LONGEST_LINE)];
}

function centred({ width, height }: Plate, [x, y]: Point): Box {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

/** In the middle, or else astride the outline: where it hides the fewest nodes, and high up. */
function placeFor(
  plate: Plate,
  { rings: [ring = []], middle, isRoomy }: Area,
  room: Room,
): Box | undefined {
  const inside = centred(plate, middle);
  const mayBeInside = isRoomy && plate.width * plate.height < MOST_HIDDEN * areaOf(ring);
  if ((mayBeInside || ring.length === 0) && room.isFree(inside)) return inside;
  const stride = Math.ceil(ring.length / PLACES_AROUND);
  const places = ring
    .filter((_, at) => at % stride === 0)
    .flatMap(([x, y]) => {
      const angle = Math.atan2(y - middle[1], x - middle[0]);
      const [across, down] = [Math.cos(angle), Math.sin(angle)];
      return [0, 0.4].map((out) => {
        const box = centred(plate, [x + out * across * plate.width, y + out * down * plate.height]);
        return { box, cost: room.covered(box) + 25 * down + 90 * Math.abs(across) + 20 * out };
      });
    });
  const free = places.filter(({ box }) => room.isFree(box)).sort((a, b) => a.cost - b.cost);
  return free[0]?.box ?? (room.isFree(inside) ? inside : undefined);
}

/** Every community gets its number before any gets its name, and the largest come first. */
export function paintNames(pen: Pen, picture: Picture, areas: Area[], room: Room): Tag[] {
  const placed: { area: Area; plate: Plate; box: Box }[] = [];
  for (const area of areas.filter(({ isNamed }) => isNamed).slice(0, MOST_NUMBERED)) {
    const plate = plateOf(picture, area.community);
    const inside = centred(plate, area.middle);
    const box = room.isFree(inside) ? inside : placeFor(plate, area, room);
    if (!box) continue;
    room.take(box);
    placed.push({ area, plate, box });
  }
  let spare = MOST_COVERED * picture.size.width * picture.size.height;
  const wordings = placed.map(({ area }) =>
    nameAndCaption(picture.groups?.entries[area.community]?.label ?? ""),
  );
  const full = placed.map(({ area }, at) =>
    plateOf(picture, area.community, ...(wordings[at] ?? [""])),
  );
  const hasCaptions = full.reduce((sum, { width, height }) => sum + width * height, 0) < spare;
  for (const [at, each] of placed.entries()) {
    const brief = plateOf(picture, each.area.community, wordings[at]?.[0]);
    room.release(each.box);
    for (const plate of hasCaptions ? [full[at] ?? brief, brief] : [brief]) {
      const box = plate.width * plate.height <= spare && placeFor(plate, each.area, room);
      if (!box) continue;
      spare -= plate.width * plate.height;
      Object.assign(each, { plate, box });
      break;
    }
    room.take(each.box);
  }
  for (const { plate, box } of placed) plate.paint(pen, box);
  return placed.map(({ area, box }) => ({ ...box, community: area.community }));
}
