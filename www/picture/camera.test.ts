import { beforeEach, expect, test } from "vitest";
import { camera, fitCamera, zoomBy } from "./camera";

const picture = {
  positions: [75, 50],
  bounds: { x: 0, y: 0, width: 100, height: 100 },
  selected: 0,
};

beforeEach(fitCamera);

test("zooming keeps the selected node where it is on the screen", () => {
  zoomBy(2, picture);
  expect(camera.value).toEqual({ k: 2, x: 0.125, y: 0 });
});

test("with the node out of view, zooming keeps the middle, and stops at its limit", () => {
  camera.value = { k: 10, x: -0.25, y: 0 };
  zoomBy(1000, picture);
  expect(camera.value).toEqual({ k: 400, x: -0.25, y: 0 });
});
