import { expect, test, vi } from "vitest";
import { splitLabel } from "./community-label";
import { paintCommunityLabels } from "./label-placement";
import { OccupancyGrid } from "./occupancy-grid";

// Every character is 10 pixels wide.
vi.hoisted(() => {
  globalThis.OffscreenCanvas = class {
    getContext = () => ({ measureText: (text) => ({ width: 10 * text.length }) });
  };
});

const size = { width: 800, height: 600 };
const square = (x, y, half) => [
  [x - half, y - half],
  [x, y - half],
  [x + half, y - half],
  [x + half, y + half],
  [x, y + half],
  [x - half, y + half],
];

/** Labels communities that all cover the same square in the middle of the picture. */
function place(labels, mayCoverCentre, grid = new OccupancyGrid(size)) {
  const texts = [];
  const pen = { path() {}, text: (text) => texts.push(text) };
  const entries = labels.map((label) => ({ label, colour: "#0072b2" }));
  const picture = { size, theme: { textScale: 1 }, groups: { entries } };
  const region = {
    rings: [square(400, 300, 100)],
    centre: [400, 300],
    hasLabel: true,
    mayCoverCentre,
  };
  const regions = labels.map((_, community) => ({ ...region, community }));
  return { boxes: paintCommunityLabels(pen, picture, regions, grid), texts };
}

test("a label stands at the centre where it may", () => {
  expect(place(["Oslo"], true).boxes).toEqual([
    { community: 0, x: 365, y: 290, width: 70, height: 20 },
  ]);
});

test("otherwise it stands on top of the outline, unless it would hide nodes there", () => {
  expect(place(["Oslo"], false).boxes[0]).toMatchObject({ x: 365, y: 190 });
  const grid = new OccupancyGrid(size);
  grid.addNode(400, 200, 40);
  expect(place(["Oslo"], false, grid).boxes[0]).toMatchObject({ x: 365, y: 390 });
});

test("the labels of communities in the same place do not overlap", () => {
  const { boxes } = place(["Oslo", "Lima", "Pune"], true);
  expect(boxes).toHaveLength(3);
  const grid = new OccupancyGrid(size);
  for (const box of boxes) {
    expect(grid.isFree(box)).toBe(true);
    grid.reserve(box);
  }
});

test("captions are drawn only if they tell communities apart", () => {
  expect(place(["city: Oslo", "city: Lima"], true).texts).toEqual(["1", "Oslo", "2", "Lima"]);
  expect(place(["city: Oslo", "team: Red"], true).texts).toEqual([
    "1",
    "city",
    "Oslo",
    "2",
    "team",
    "Red",
  ]);
});

test("a long name breaks before its second attribute, or else near its middle", () => {
  expect(splitLabel("city: Oslo + department: Research")).toEqual({
    caption: "city",
    lines: ["Oslo", "+ department: Research"],
  });
  expect(splitLabel("Latin America and the Caribbean").lines).toEqual([
    "Latin America and",
    "the Caribbean",
  ]);
});

test("text keeps clear of the sides, the zoom buttons and other text", () => {
  const grid = new OccupancyGrid(size);
  const isFreeAt = (x, y) => grid.isFree({ x, y, width: 50, height: 20 });
  const other = { x: 100, y: 100, width: 50, height: 20 };
  grid.reserve(other);
  expect([isFreeAt(17, 0), isFreeAt(700, 570), isFreeAt(151, 100)]).toEqual([false, false, false]);
  expect([isFreeAt(18, 0), isFreeAt(600, 570), isFreeAt(152, 100)]).toEqual([true, true, true]);
  grid.release(other);
  expect(isFreeAt(151, 100)).toBe(true);
});
