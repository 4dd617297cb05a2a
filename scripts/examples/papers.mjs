// Generated papers. Those of one laboratory all cite each other, and so make a clique.

import { pairsOf, seededRandom } from "./tables.mjs";

const FIELDS = Object.entries({
  Oceans: "tides coral plankton currents whales salinity reefs waves",
  Space: "orbits comets galaxies telescopes planets gravity stars eclipses",
  Farming: "soil wheat harvests irrigation cattle seeds orchards drought",
  Music: "rhythm melody chords violins choirs tempo harmony drums",
  Medicine: "vaccines fever surgery patients blood infections nurses lungs",
}).map(([field, words]) => ({ field, words: words.split(" ") }));
const SENTENCES = [
  "We study how * and * depend on *.",
  "This is a model of * that is tested on * and on *.",
  "We measure the effect of * on * in the presence of *.",
  "Our results on * say more about * than about *.",
];
const LABORATORIES = 6;
/** The share of a summary's words that are drawn from a random field. */
const STRAY_WORD_SHARE = 0.12;

/** @returns {import("./tables.mjs").Tables} */
export function papers() {
  const { pick, chance } = seededRandom(19_650_730);
  const corpus = FIELDS.flatMap(({ field, words }) =>
    Array.from({ length: LABORATORIES }, () => ({ size: pick([4, 5, 6]) })).flatMap((laboratory) =>
      Array.from({ length: laboratory.size }, () => ({ field, words, laboratory })),
    ),
  );
  const titles = new Set();
  const rows = corpus.map(({ words }, id) => {
    const word = () => pick(chance(STRAY_WORD_SHARE) ? pick(FIELDS).words : words);
    let title = "";
    while (!title || titles.has(title)) {
      const first = pick(words);
      title = `On ${first} and ${pick(words.filter((other) => other !== first))}`;
    }
    titles.add(title);
    return [
      `p${id + 1}`,
      title,
      [0, 1, 2].map(() => pick(SENTENCES).replaceAll("*", word)).join(" "),
    ];
  });
  const cited = pairsOf(corpus.map((paper, index) => ({ ...paper, id: `p${index + 1}` }))).filter(
    ([a, b]) => a.laboratory === b.laboratory || chance(a.field === b.field ? 0.07 : 0.004),
  );
  return {
    "citations.csv": [["source", "target"], ...cited.map((pair) => pair.map(({ id }) => id))],
    "papers.csv": [["id", "title", "summary"], ...rows],
    "truth.csv": [
      ["id", "community"],
      ...corpus.map(({ field }, index) => [`p${index + 1}`, field]),
    ],
  };
}
