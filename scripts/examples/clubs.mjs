// A generated school: overlapping clubs, each with three captains whom many befriend.

import { pairsOf, seededRandom } from "./tables.mjs";

const CLUBS = [
  { club: "Chess", interests: ["puzzles", "board games", "maths"], age: 14 },
  { club: "Choir", interests: ["singing", "piano", "concerts"], age: 13 },
  { club: "Football", interests: ["running", "matches", "outdoors"], age: 15 },
  { club: "Robotics", interests: ["coding", "soldering", "science fiction"], age: 16 },
  { club: "Drama", interests: ["acting", "costumes", "poetry"], age: 15 },
];
const COLOURS =
  "Amber Blue Coral Golden Green Grey Ivory Jade Olive Plum Red Rose Silver Teal Violet".split(" ");
const ANIMALS = "Badger Crane Fox Hare Heron Lynx Otter Owl Seal Wren".split(" ");
const CAPTAINS = 3;
/** The chance of a friendship within a club, by how many of the two are its captains. */
const FRIENDSHIP_PROBABILITY = [0.17, 0.6, 1];

/** @returns {import("./tables.mjs").Tables} */
export function clubs() {
  const { pick, chance } = seededRandom(20_240_901);
  const names = COLOURS.flatMap((colour) => ANIMALS.map((animal) => `${colour} ${animal}`));
  const unused = [...names];
  const pupils = names.map((_, index) => {
    const first = CLUBS[index % CLUBS.length] ?? pick(CLUBS);
    const isCaptain = index < CAPTAINS * CLUBS.length;
    const second =
      !isCaptain && chance(0.2) ? [pick(CLUBS.filter((other) => other !== first))] : [];
    return {
      name: unused.splice(unused.indexOf(pick(unused)), 1).join(),
      memberships: [first, ...second],
      leads: isCaptain ? first : undefined,
    };
  });
  const friends = pairsOf(pupils).filter(([a, b]) => {
    const shared = a.memberships.filter((club) => b.memberships.includes(club));
    return (
      chance(0.006) ||
      shared.some((club) =>
        chance(FRIENDSHIP_PROBABILITY[+(a.leads === club) + +(b.leads === club)] ?? 0),
      )
    );
  });
  const rows = pupils.map(({ name, memberships }) => {
    const liked = [
      ...memberships.flatMap(({ interests }) => interests.filter(() => chance(0.75))),
      pick(pick(CLUBS).interests),
    ];
    return [
      name,
      [...new Set(liked)].join(";"),
      pick(memberships).age + pick([-2, -1, 0, 0, 1, 2]),
      pick(["North", "East", "South", "West"]),
    ];
  });
  return {
    "friendships.csv": [
      ["source", "target"],
      ...friends.map((pair) => pair.map(({ name }) => name)),
    ],
    "pupils.csv": [["id", "interests", "age", "house"], ...rows],
    "truth.csv": [
      ["id", "community"],
      ...pupils.flatMap(({ name, memberships }) => memberships.map(({ club }) => [name, club])),
    ],
  };
}
