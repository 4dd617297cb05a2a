// The US airports on the busy routes of 2008, from vega-datasets.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { csvParseRows } from "d3-dsv";
import { root } from "../shell.mjs";

/** A route needs four flights a day each way. With all routes, the hubs' links hide all else. */
const MIN_FLIGHTS = 4 * 2 * 366;

const rowsOf = (/** @type {string} */ name) =>
  csvParseRows(readFileSync(join(root, "node_modules/vega-datasets/data", name), "utf8")).slice(1);

/** @returns {import("./tables.mjs").Tables} */
export function airports() {
  /** Each route's number of flights, both ways together. @type {Map<string, number>} */
  const flights = new Map();
  for (const [from, to, count] of rowsOf("flights-airport.csv")) {
    const route = [from, to].sort().join();
    flights.set(route, (flights.get(route) ?? 0) + Number(count));
  }
  const routes = [...flights]
    .filter(([, count]) => count >= MIN_FLIGHTS)
    .map(([route, count]) => [...route.split(","), count]);
  const served = new Set(routes.flat());
  const rows = rowsOf("airports.csv")
    .filter(([code = ""]) => served.has(code))
    .map(([code = "", name, city, state = "", , ...coordinates]) => [
      code,
      `${city === "NA" ? name : city} (${code})`,
      state === "NA" ? "" : state,
      ...coordinates.map((degrees) => Number(degrees).toFixed(2)),
    ]);
  return {
    "routes.csv": [["source", "target", "weight"], ...routes],
    "airports.csv": [["id", "name", "state", "latitude", "longitude"], ...rows],
  };
}
