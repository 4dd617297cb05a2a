import { beforeEach, expect, test, vi } from "vitest";
import { data } from "../data/open-data";
import { engine } from "../tasks/engine";
import { requireMemory, TooLargeError } from "./memory-guard";

vi.mock("../engine/registry", () => ({ registry: { methods: [{ id: "cesna", title: "CESNA" }] } }));
vi.mock("../tasks/engine", () => ({ engine: { memoryFor: vi.fn() } }));

/** Resolves to the refusal, if there is one. */
function guard(id, gigabytes, more) {
  engine.memoryFor.mockResolvedValue({ needed: gigabytes * 2 ** 30, available: 4 * 2 ** 30 });
  const request = { id, values: { communities: "9" }, seed: 1, reruns: 0, ...more };
  return requireMemory(request, new AbortController().signal).catch((error) => error);
}

function openNetwork() {
  data.value = { source: { files: [{ name: "big.csv" }] }, summary: { choices: [] } };
}

beforeEach(openNetwork);

test("a run that just fits passes", async () => {
  expect(await guard("cesna", 4)).toBeUndefined();
});

test("a larger run is refused, with both sizes and the command to use instead", async () => {
  const { message, command } = await guard("cesna", 5.5);
  expect(message).toContain("CESNA would need about 5.5 GB here, and this tab can have 4.0 GB.");
  expect(command).toBe("coterie detect big.csv --method cesna --set communities=9 --seed 1");
});

test("the command of a refused run keeps its periods", async () => {
  const { command } = await guard("cesna", 8, { by: { column: "year" } });
  expect(command).toContain("--by year");
});

test("running anyway holds for that method and that network alone", async () => {
  (await guard("cesna", 5)).runAnyway();
  expect(await guard("cesna", 5)).toBeUndefined();
  expect(await guard("senc", 5)).toBeInstanceOf(TooLargeError);
  openNetwork();
  expect(await guard("cesna", 5)).toBeInstanceOf(TooLargeError);
});
