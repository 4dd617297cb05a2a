// Lines and parts of discs, in the order of drawing, as WebGL, Canvas 2D and SVG all take them.

export const FLOATS_IN_A_MARK = 8;
export const TURN = 2 * Math.PI;

export interface Line {
  kind: "line";
  ends: [x: number, y: number, toX: number, toY: number];
  width: number;
}

/** `from` and `to` are shares of a turn, clockwise from the top. */
export interface Disc {
  kind: "disc";
  x: number;
  y: number;
  from: number;
  to: number;
  radius: number;
  /** The radius of the hole, for a ring. */
  hole: number;
}

export type Mark = (Line | Disc) & { rgb: number; alpha: number };

/** A line is `x, y, toX, toY, 0, width, rgb, alpha`; a disc `x, y, from, to, radius, hole, rgb, alpha`. */
export class Marks {
  floats = new Float32Array(2 ** 14);
  count = 0;
  private rgb = 0;
  private alpha = 1;

  /** For the marks that follow. */
  ink(rgb: number, alpha = 1): this {
    this.rgb = rgb;
    this.alpha = alpha;
    return this;
  }

  line(x: number, y: number, toX: number, toY: number, width: number): void {
    this.add(x, y, toX, toY, 0, width);
  }

  disc(x: number, y: number, radius: number, from = 0, to = 1): void {
    this.add(x, y, from, to, radius, 0);
  }

  ring(x: number, y: number, hole: number, width: number): void {
    this.add(x, y, 0, 1, hole + width, hole);
  }

  private add(a: number, b: number, c: number, d: number, radius: number, width: number): void {
    const at = FLOATS_IN_A_MARK * this.count++;
    if (at === this.floats.length) {
      const larger = new Float32Array(2 * at);
      larger.set(this.floats);
      this.floats = larger;
    }
    const { floats } = this;
    floats[at] = a;
    floats[at + 1] = b;
    floats[at + 2] = c;
    floats[at + 3] = d;
    floats[at + 4] = radius;
    floats[at + 5] = width;
    floats[at + 6] = this.rgb;
    floats[at + 7] = this.alpha;
  }

  *[Symbol.iterator](): Iterator<Mark> {
    for (let at = 0; at < FLOATS_IN_A_MARK * this.count; at += FLOATS_IN_A_MARK) {
      const [x = 0, y = 0, from = 0, to = 0, radius = 0, width = 0, rgb = 0, alpha = 0] =
        this.floats.subarray(at, at + FLOATS_IN_A_MARK);
      yield radius === 0
        ? { kind: "line", ends: [x, y, from, to], width, rgb, alpha }
        : { kind: "disc", x, y, from, to, radius, hole: width, rgb, alpha };
    }
  }
}
