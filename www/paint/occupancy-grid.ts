// Tracks which parts of the picture hold nodes or text, so that labels can avoid them.

import type { Box, Size } from "../graph/geometry";

const CELL_SIZE = 4;
const GAP = 2;
/** Labels keep this far from the sides, where the buttons that fold the panels lie. */
export const SIDE_MARGIN = 18;
const ZOOM_BUTTONS = { width: 120, height: 38 };

export class OccupancyGrid {
  private readonly columns: number;
  private readonly nodes: Uint8Array;
  private readonly reserved = new Set<Box>();

  constructor(private readonly size: Size) {
    this.columns = Math.ceil(size.width / CELL_SIZE);
    this.nodes = new Uint8Array(this.columns * Math.ceil(size.height / CELL_SIZE));
    this.reserve({
      x: size.width - ZOOM_BUTTONS.width,
      y: size.height - ZOOM_BUTTONS.height,
      ...ZOOM_BUTTONS,
    });
  }

  private forEachCell({ x, y, width, height }: Box, visit: (cell: number) => void): void {
    const left = Math.max(Math.floor(x / CELL_SIZE), 0);
    const top = Math.max(Math.floor(y / CELL_SIZE), 0);
    const right = Math.min(x + width, this.size.width) / CELL_SIZE;
    const bottom = Math.min(y + height, this.size.height) / CELL_SIZE;
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) visit(row * this.columns + column);
    }
  }

  addNode(x: number, y: number, radius: number): void {
    const half = 0.6 * radius;
    this.forEachCell({ x: x - half, y: y - half, width: 2 * half, height: 2 * half }, (cell) => {
      this.nodes[cell] = 1;
    });
  }

  /** Returns the area of the nodes that `box` would hide. */
  coveredArea(box: Box): number {
    let cells = 0;
    this.forEachCell(box, (cell) => {
      cells += this.nodes[cell] ?? 0;
    });
    return cells * CELL_SIZE * CELL_SIZE;
  }

  /** A box is free if it is in view and clear of all other text. */
  isFree({ x, y, width, height }: Box): boolean {
    if (
      x < SIDE_MARGIN ||
      y < 0 ||
      x + width > this.size.width - SIDE_MARGIN ||
      y + height > this.size.height
    )
      return false;
    for (const other of this.reserved) {
      const overlapsInX = x < other.x + other.width + GAP && other.x < x + width + GAP;
      if (overlapsInX && y < other.y + other.height + GAP && other.y < y + height + GAP)
        return false;
    }
    return true;
  }

  reserve(box: Box): void {
    this.reserved.add(box);
  }

  release(box: Box): void {
    this.reserved.delete(box);
  }
}
