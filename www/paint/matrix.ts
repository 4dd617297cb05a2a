// Draws the adjacency matrix in the unit square, with the communities' names at its left.

import type { Matrix } from "coterie-wasm";
import { primaryCommunityOf } from "../graph/memberships";
import { parseColour } from "../ui/palette";
import { layOutLabel, splitLabel } from "./community-label";
import { emphasisOf, FULL } from "./emphasis";
import { Marks } from "./marks";
import { OccupancyGrid, SIDE_MARGIN } from "./occupancy-grid";
import { type Pen, rounded } from "./pen";
import type { LabelBox } from "./picture";
import type { Scene } from "./scene";

const GAP = 6;

/** Returns the height of one node's row. The last cell may hold fewer nodes than the others. */
export function rowHeight({ order, side }: Matrix): number {
  return 1 / (Math.ceil(order.length / side) * side);
}

function cellMarks(scene: Scene, matrix: Matrix): Marks {
  const { groups, theme, size, highlight } = scene.picture;
  const { order, side, shades } = matrix;
  const perCell = Math.ceil(order.length / side);
  const communities = Array.from({ length: side }, (_, index) =>
    primaryCommunityOf(groups?.memberships, order[index * perCell] ?? 0),
  );
  const colours = communities.map((community) =>
    parseColour(groups?.entries[community ?? -1]?.colour ?? theme.softInk),
  );
  const emphasis = emphasisOf(scene.picture);
  const isEmphasised = communities.map(
    (_, index) =>
      !highlight ||
      order
        .subarray(index * perCell, (index + 1) * perCell)
        .some((node) => emphasis[node] === FULL),
  );
  const marks = new Marks();
  const cell = scene.zoom / side;
  const [left, top] = scene.origin;
  const grey = parseColour(theme.softInk);
  shades.forEach((shade, index) => {
    const [row, column] = [Math.floor(index / side), index % side];
    const [x, y] = [left + column * cell, top + row * cell];
    if (shade === 0 || x + cell < 0 || y + cell < 0 || x > size.width || y > size.height) return;
    const alpha = (shade / 255) * (isEmphasised[row] || isEmphasised[column] ? 1 : 0.2);
    marks.setColour(
      communities[row] === communities[column] ? (colours[row] ?? grey) : grey,
      alpha,
    );
    marks.line(x, y + cell / 2, x + cell, y + cell / 2, cell);
  });
  return marks;
}

export function paintMatrix(pen: Pen, scene: Scene, matrix: Matrix): LabelBox[] {
  const {
    picture,
    zoom,
    origin: [left, top],
  } = scene;
  const { groups, theme, selected, size } = picture;
  const row = rowHeight(matrix) * zoom;
  const rectangle = (...[x, y, width, height]: number[]): string =>
    `M${rounded(left + (x ?? 0))} ${rounded(top + (y ?? 0))}h${rounded(width ?? 0)}v${rounded(height ?? 0)}h${-rounded(width ?? 0)}Z`;
  pen.path(rectangle(0, 0, zoom, zoom), { stroke: theme.unassigned });
  if (selected !== undefined) {
    const index = matrix.order.indexOf(selected) * row;
    const thickness = Math.max(row, 2);
    for (const band of [
      rectangle(0, index, zoom, thickness),
      rectangle(index, 0, thickness, zoom),
    ]) {
      pen.path(band, { fill: theme.ink, fillAlpha: 0.25 });
    }
  }
  pen.marks(cellMarks(scene, matrix));

  const grid: OccupancyGrid = new OccupancyGrid(size);
  const labelBoxes: LabelBox[] = [];
  for (const [community, { colour, label }] of groups?.entries.entries() ?? []) {
    const from = (matrix.starts[community] ?? 0) * row;
    const side = (matrix.starts[community + 1] ?? 0) * row - from;
    if (side < 2) continue;
    pen.path(rectangle(from, from, side, side), { fill: colour, fillAlpha: 0.1, stroke: colour });
    pen.path(rectangle(-GAP, from, GAP - 2, side), { fill: colour });
    const [upper, lower] = [Math.max(top + from, 0), Math.min(top + from + side, size.height)];
    if (upper >= lower) continue;
    const fullText = splitLabel(label);
    for (const text of [fullText, { lines: fullText.lines }, undefined]) {
      const communityLabel = layOutLabel(picture, community, text);
      const { width, height } = communityLabel;
      const box = {
        x: Math.max(left - 2 * GAP - width, SIDE_MARGIN),
        y: (upper + lower - height) / 2,
        width,
        height,
      };
      const fits =
        !text ||
        ((width < left - GAP - SIDE_MARGIN || left < 0) && (!text.caption || height < side));
      if (!fits || !grid.isFree(box)) continue;
      grid.reserve(box);
      communityLabel.paint(pen, box);
      labelBoxes.push({ ...box, community });
      break;
    }
  }
  return labelBoxes;
}
