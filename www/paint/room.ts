// Where text can still go.

import type { Box, Size } from "./picture";

const CELL = 4;
const GAP = 2;
/** The buttons that fold the panels lie here. */
export const SIDE_MARGIN = 18;
const ZOOM_BUTTONS = { width: 120, height: 38 };

export class Room {
  private readonly columns: number;
  private readonly nodes: Uint8Array;
  private readonly taken = new Set<Box>();

  constructor(private readonly size: Size) {
    this.columns = Math.ceil(size.width / CELL);
    this.nodes = new Uint8Array(this.columns * Math.ceil(size.height / CELL));
    this.take({
      x: size.width - ZOOM_BUTTONS.width,
      y: size.height - ZOOM_BUTTONS.height,
      ...ZOOM_BUTTONS,
    });
  }

  private eachCell({ x, y, width, height }: Box, visit: (cell: number) => void): void {
    const [left, top] = [Math.max(Math.floor(x / CELL), 0), Math.max(Math.floor(y / CELL), 0)];
    const right = Math.min(x + width, this.size.width) / CELL;
    const bottom = Math.min(y + height, this.size.height) / CELL;
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) visit(row * this.columns + column);
    }
  }

  addNode(x: number, y: number, radius: number): void {
    const half = 0.6 * radius;
    this.eachCell({ x: x - half, y: y - half, width: 2 * half, height: 2 * half }, (cell) => {
      this.nodes[cell] = 1;
    });
  }

  /** The area of the nodes under it. */
  covered(box: Box): number {
    let cells = 0;
    this.eachCell(box, (cell) => {
      cells += this.nodes[cell] ?? 0;
    });
    return cells * CELL * CELL;
  }

  /** In view, and clear of all other text. */
  isFree({ x, y, width, height }: Box): boolean {
    if (
      x < SIDE_MARGIN ||
      y < 0 ||
      x + width > this.size.width - SIDE_MARGIN ||
      y + height > this.size.height
    )
      return false;
    for (const other of this.taken) {
      const isAcross = x < other.x + other.width + GAP && other.x < x + width + GAP;
      if (isAcross && y < other.y + other.height + GAP && other.y < y + height + GAP) return false;
    }
    return true;
  }

  take(box: Box): void {
    this.taken.add(box);
  }

  release(box: Box): void {
    this.taken.delete(box);
  }
}
