import { expect, test } from "vitest";
import { belongTogether, standsAlone, withFiles } from "./joining";

const LINKS = { has_links: true, is_guess: false };
const GUESSED_LINKS = { has_links: true, is_guess: true };
const table = (matched) => ({ has_links: false, ids: { matched } });
const summary = (files, counts) => ({ files, networks: [], nodes: 10, edges: 20, ...counts });

test("a file replaces the one of its name, and the choices stay", () => {
  const source = { files: [{ name: "a", version: 1 }, { name: "b" }], choices: ["kept"] };
  expect(withFiles(source, [{ name: "a", version: 2 }])).toEqual({
    files: [{ name: "b" }, { name: "a", version: 2 }],
    choices: ["kept"],
  });
});

test("only certain links, or a set of networks, stand alone beside open links", () => {
  const open = summary([LINKS]);
  expect(standsAlone(summary([LINKS]), open)).toBe(true);
  expect(standsAlone(summary([], { networks: ["0", "107"] }), open)).toBe(true);
  expect(standsAlone(summary([GUESSED_LINKS]), open)).toBe(false);
  expect(standsAlone(summary([LINKS]), summary([table()]))).toBe(false);
});

test("a table joins open links if any of its ids match, and more links do not", () => {
  const open = summary([LINKS]);
  expect(belongTogether(summary([LINKS, table(1)]), open)).toBe(true);
  expect(belongTogether(summary([LINKS, table(0)]), open)).toBe(false);
  expect(belongTogether(summary([LINKS, GUESSED_LINKS]), open)).toBe(false);
  expect(belongTogether(summary([LINKS], { networks: ["0"] }), open)).toBe(false);
});

test("without links, tables join unless they add half as many nodes again", () => {
  const tables = (nodes) => summary([table()], { nodes, edges: 0 });
  expect(belongTogether(tables(14), tables(10))).toBe(true);
  expect(belongTogether(tables(15), tables(10))).toBe(false);
});
