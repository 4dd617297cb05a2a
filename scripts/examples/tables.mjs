// What the examples share.

/** @typedef {Record<string, (string | number)[][]>} Tables By file name, each with its header first. */

/** @param {(string | number)[][]} rows */
export const eachOnce = (rows) => [...new Map(rows.map((row) => [row.join(), row])).values()];

/**
 * Seeded, so that an example is the same in every build and links to it hold.
 * @param {number} seed
 */
export function dice(seed) {
  let state = seed;
  const share = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  /** @type {<T>(options: T[]) => T} */
  const pick = (options) =>
    /** @type {(typeof options)[number]} */ (options[Math.floor(share() * options.length)]);
  return { share, pick, chance: (/** @type {number} */ odds) => share() < odds };
}

/**
 * Each pair once.
 * @type {<T>(all: T[]) => [T, T][]}
 */
export const pairsOf = (all) =>
  all.flatMap((a, at) => all.slice(0, at).map((b) => /** @type {[typeof a, typeof a]} */ ([b, a])));
