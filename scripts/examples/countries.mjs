// Countries and their borders, from world-countries.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../shell.mjs";
import { distinctRows } from "./tables.mjs";

/** @returns {import("./tables.mjs").Tables} */
export function countries() {
  const path = join(root, "node_modules/world-countries/countries.json");
  /** @type {import("world-countries").Country[]} */
  const records = JSON.parse(readFileSync(path, "utf8"));
  const names = new Map(records.map((country) => [country.cca3, country.name.common]));
  const borders = records.flatMap(({ name, borders }) =>
    borders.map((code) => [name.common, names.get(code) ?? code].sort()),
  );
  const rows = records.map((country) => [
    country.name.common,
    country.region,
    country.subregion,
    Object.values(country.languages).join(";"),
    Object.values(country.currencies)
      .map((currency) => currency.name)
      .join(";"),
  ]);
  const concepts = records.flatMap(({ region, subregion, languages, currencies }) => [
    [region, "Places"],
    [subregion || region, subregion ? region : "Places"],
    ...Object.values(languages).map((language) => [language, "Languages"]),
    ...Object.values(currencies).map(({ name }) => [name, "Currencies"]),
  ]);
  return {
    "borders.csv": [["source", "target"], ...distinctRows(borders)],
    "hierarchy.csv": [["child", "parent"], ...distinctRows(concepts)],
    "countries.csv": [["id", "region", "subregion", "language", "currency"], ...rows],
  };
}
