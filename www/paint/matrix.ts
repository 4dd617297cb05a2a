// Draws the adjacency matrix in the unit square, with the communities' names at its left.

import type { Matrix } from "coterie-wasm";
import { homeOf } from "../memberships";
import { Marks } from "./marks";
import { asNumber } from "./palette";
import { type Pen, short } from "./pen";
import type { Tag } from "./picture";
import { plateOf, wordingOf } from "./plate";
import { Room, SIDE_MARGIN } from "./room";
import type { Scene } from "./scene";
import { LIT, lightOf } from "./spotlight";

const GAP = 6;

/** The square's side is its cells, and the last may be short of nodes. */
export function rowHeight({ order, side }: Matrix): number {
  return 1 / (Math.ceil(order.length / side) * side);
}

function cells(scene: Scene, matrix: Matrix): Marks {
  const { groups, theme, size, spotlight } = scene.picture;
  const { order, side, shades } = matrix;
  const perCell = Math.ceil(order.length / side);
  const homes = Array.from({ length: side }, (_, at) =>
    homeOf(groups?.memberships, order[at * perCell] ?? 0),
  );
  const colours = homes.map((home) =>
    asNumber(groups?.entries[home ?? -1]?.colour ?? theme.softInk),
  );
  const light = lightOf(scene.picture);
  const isLit = homes.map(
    (_, at) =>
      !spotlight ||
      order.subarray(at * perCell, (at + 1) * perCell).some((node) => light[node] === LIT),
  );
  const [marks, cell, [left, top], grey] = [
    new Marks(),
    scene.zoom / side,
    scene.origin,
    asNumber(theme.softInk),
  ];
  shades.forEach((shade, at) => {
    const [row, column] = [Math.floor(at / side), at % side];
    const [x, y] = [left + column * cell, top + row * cell];
    if (shade === 0 || x + cell < 0 || y + cell < 0 || x > size.width || y > size.height) return;
    const alpha = (shade / 255) * (isLit[row] || isLit[column] ? 1 : 0.2);
    marks.ink(homes[row] === homes[column] ? (colours[row] ?? grey) : grey, alpha);
    marks.line(x, y + cell / 2, x + cell, y + cell / 2, cell);
  });
  return marks;
}

export function paintMatrix(pen: Pen, scene: Scene, matrix: Matrix): Tag[] {
  const {
    picture,
    zoom,
    origin: [left, top],
  } = scene;
  const { groups, theme, selected, size } = picture;
  const row = rowHeight(matrix) * zoom;
  const rectangle = (...[x, y, width, height]: number[]): string =>
    `M${short(left + (x ?? 0))} ${short(top + (y ?? 0))}h${short(width ?? 0)}v${short(height ?? 0)}h${-short(width ?? 0)}Z`;
  pen.path(rectangle(0, 0, zoom, zoom), { stroke: theme.unassigned });
  if (selected !== undefined) {
    const [at, thick] = [matrix.order.indexOf(selected) * row, Math.max(row, 2)];
    for (const band of [rectangle(0, at, zoom, thick), rectangle(at, 0, thick, zoom)]) {
      pen.path(band, { fill: theme.ink, fillAlpha: 0.25 });
    }
  }
  pen.marks(cells(scene, matrix));

  const [room, tags]: [Room, Tag[]] = [new Room(size), []];
  for (const [community, { colour, label }] of groups?.entries.entries() ?? []) {
    const from = (matrix.starts[community] ?? 0) * row;
    const side = (matrix.starts[community + 1] ?? 0) * row - from;
    if (side < 2) continue;
    pen.path(rectangle(from, from, side, side), { fill: colour, fillAlpha: 0.1, stroke: colour });
    pen.path(rectangle(-GAP, from, GAP - 2, side), { fill: colour });
    const [upper, lower] = [Math.max(top + from, 0), Math.min(top + from + side, size.height)];
    if (upper >= lower) continue;
    const wording = wordingOf(label);
    for (const words of [wording, { lines: wording.lines }, undefined]) {
      const plate = plateOf(picture, community, words);
      const { width, height } = plate;
      const box = {
        x: Math.max(left - 2 * GAP - width, SIDE_MARGIN),
        y: (upper + lower - height) / 2,
        width,
        height,
      };
      const fits =
        !words ||
        ((width < left - GAP - SIDE_MARGIN || left < 0) && (!words.caption || height < side));
      if (!fits || !room.isFree(box)) continue;
      room.take(box);
      plate.paint(pen, box);
      tags.push({ ...box, community });
      break;
    }
  }
  return tags;
}
