// Countries and their borders, from world-countries.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../shell.mjs";
import { eachOnce } from "./tables.mjs";

/** @returns {import("./tables.mjs").Tables} */
export function countries() {
  const path = join(root, "node_modules/world-countries/countries.json");
  /** @type {import("world-countries").Country[]} */
  const all = JSON.parse(readFileSync(path, "utf8"));
  const names = new Map(all.map((country) => [country.cca3, country.name.common]));
  const borders = all.flatMap(({ name, borders }) =>
    borders.map((code) => [name.common, names.get(code) ?? code].sort()),
  );
  const rows = all.map((country) => [
    country.name.common,
    country.region,
    country.subregion,
    Object.values(country.languages).join(";"),
    Object.values(country.currencies)
      .map((currency) => currency.name)
      .join(";"),
  ]);
  const concepts = all.flatMap(({ region, subregion, languages, currencies }) => [
    [region, "Places"],
    [subregion || region, subregion ? region : "Places"],
    ...Object.values(languages).map((language) => [language, "Languages"]),
    ...Object.values(currencies).map(({ name }) => [name, "Currencies"]),
  ]);
  return {
    "borders.csv": [["source", "target"], ...eachOnce(borders)],
    "hierarchy.csv": [["child", "parent"], ...eachOnce(concepts)],
    "countries.csv": [["id", "region", "subregion", "language", "currency"], ...rows],
  };
}
