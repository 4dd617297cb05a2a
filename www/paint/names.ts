// Each community's number on the map, and its name where there is room.

import type { Pen } from "./pen";
import type { Box, Picture, Point, Tag } from "./picture";
import { type Plate, plateOf, wordingOf } from "./plate";
import type { Room } from "./room";

const MOST_NUMBERED = 55;
/** Names may take this much of the picture. */
const MOST_COVERED = 0.2;
/** A name may stand in the middle of a community if it hides no more of it than this. */
const MOST_HIDDEN = 0.3;
const AREA_FOR_A_NUMBER = 1100;
/** Where not all can be numbered, only the largest few are named until the view zooms in. */
const NAMED_AMONG_MANY = 15;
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
  /** It lies within others, and so is named only where there are few. */
  isInner?: boolean;
}

export function areaOf(ring: Point[]): number {
  const twice = ring.reduce((sum, [x, y], at) => {
    const [nextX, nextY] = ring[(at + 1) % ring.length] ?? [x, y];
    return sum + x * nextY - nextX * y;
  }, 0);
  return Math.abs(twice) / 2;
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
        // The number says whose name it is, so it should lie near.
        const stray = Math.hypot(box.x - middle[0], box.y + box.height / 2 - middle[1]);
        return { box, cost: room.covered(box) + 25 * down + 90 * Math.abs(across) + 2 * stray };
      });
    });
  const free = places.filter(({ box }) => room.isFree(box)).sort((a, b) => a.cost - b.cost);
  return free[0]?.box ?? (room.isFree(inside) ? inside : undefined);
}

/** Every community gets its number before any gets its name, and the largest come first. */
export function paintNames(pen: Pen, picture: Picture, areas: Area[], room: Room): Tag[] {
  let spare =
    MOST_COVERED * picture.theme.textScale * Math.min(picture.size.width, picture.size.height) ** 2;
  const placed: { area: Area; plate: Plate; box: Box }[] = [];
  for (const area of areas
    .toSorted((a, b) => Number(a.isInner ?? false) - Number(b.isInner ?? false))
    .filter(({ isNamed, community }) => isNamed && picture.groups?.entries[community]?.label)
    .slice(0, Math.min(MOST_NUMBERED, spare / AREA_FOR_A_NUMBER))) {
    const plate = plateOf(picture, area.community);
    const inside = centred(plate, area.middle);
    const box = room.isFree(inside) ? inside : placeFor(plate, area, room);
    if (!box) continue;
    room.take(box);
    placed.push({ area, plate, box });
  }
  const wordings = placed.map(({ area }) =>
    wordingOf(picture.groups?.entries[area.community]?.label ?? ""),
  );
  const full = placed.map(({ area }, at) => plateOf(picture, area.community, wordings[at]));
  // A caption that all have tells none from another.
  const areAlike =
    wordings.length > 1 && wordings.every(({ caption }) => caption === wordings[0]?.caption);
  const hasCaptions =
    !areAlike && full.reduce((sum, { width, height }) => sum + width * height, 0) < spare;
  const named = areas.length > MOST_NUMBERED ? placed.slice(0, NAMED_AMONG_MANY) : placed;
  for (const [at, each] of named.entries()) {
    if (each.area.isInner && areas.length > NAMED_AMONG_MANY) continue;
    const brief = plateOf(picture, each.area.community, { lines: wordings[at]?.lines ?? [] });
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
