// A list of lines and discs in drawing order, which WebGL, Canvas 2D and SVG all take.

export const FLOATS_PER_MARK = 8;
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
  /** A ring has an inner radius above 0. */
  innerRadius: number;
}

export type Mark = (Line | Disc) & { rgb: number; alpha: number };

/**
 * Packs the marks as floats. A line is `x, y, toX, toY, 0, width, rgb, alpha`, and a disc is
 * `x, y, from, to, radius, innerRadius, rgb, alpha`.
 */
export class Marks {
  floats = new Float32Array(2 ** 14);
  count = 0;
  private rgb = 0;
  private alpha = 1;

  /** Sets the colour of the marks that follow. */
  setColour(rgb: number, alpha = 1): this {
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

  ring(x: number, y: number, innerRadius: number, width: number): void {
    this.add(x, y, 0, 1, innerRadius + width, innerRadius);
  }

  private add(a: number, b: number, c: number, d: number, radius: number, width: number): void {
    const index = FLOATS_PER_MARK * this.count++;
    if (index === this.floats.length) {
      const larger = new Float32Array(2 * index);
      larger.set(this.floats);
      this.floats = larger;
    }
    const { floats } = this;
    floats[index] = a;
    floats[index + 1] = b;
    floats[index + 2] = c;
    floats[index + 3] = d;
    floats[index + 4] = radius;
    floats[index + 5] = width;
    floats[index + 6] = this.rgb;
    floats[index + 7] = this.alpha;
  }

  *[Symbol.iterator](): Iterator<Mark> {
    for (let index = 0; index < FLOATS_PER_MARK * this.count; index += FLOATS_PER_MARK) {
      const [x = 0, y = 0, from = 0, to = 0, radius = 0, width = 0, rgb = 0, alpha = 0] =
        this.floats.subarray(index, index + FLOATS_PER_MARK);
      yield radius === 0
        ? { kind: "line", ends: [x, y, from, to], width, rgb, alpha }
        : { kind: "disc", x, y, from, to, radius, innerRadius: width, rgb, alpha };
    }
  }
}
