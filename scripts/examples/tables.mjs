// What the examples share.

/**
 * @typedef {Record<string, (string | number)[][]>} Tables The tables by file name, each with its
 * header first.
 */

/** @param {(string | number)[][]} rows */
export const distinctRows = (rows) => [...new Map(rows.map((row) => [row.join(), row])).values()];

/**
 * Makes a seeded Lehmer generator, so that an example is the same in every build and links to it
 * hold.
 * @param {number} seed
 */
export function seededRandom(seed) {
  let state = seed;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  /** @type {<T>(options: T[]) => T} */
  const pick = (options) =>
    /** @type {(typeof options)[number]} */ (options[Math.floor(uniform() * options.length)]);
  return { uniform, pick, chance: (/** @type {number} */ probability) => uniform() < probability };
}

/**
 * Lists each unordered pair once.
 * @type {<T>(items: T[]) => [T, T][]}
 */
export const pairsOf = (items) =>
  items.flatMap((a, index) =>
    items.slice(0, index).map((b) => /** @type {[typeof a, typeof a]} */ ([b, a])),
  );
