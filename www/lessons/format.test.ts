import { expect, test, vi } from "vitest";
import { parseLesson } from "./format";

vi.mock("../engine/registry", () => {
  const accepts = { kind: "number", min: 0, max: 1 };
  return {
    registry: {
      methods: [{ id: "auto", params: [{ name: "balance", accepts }] }],
      generators: [{ id: "planted", params: [{ name: "noise", accepts }] }],
    },
  };
});

const LESSON = `title = "Noise"
[[step]]
title = "One"
text = " Look. "
try = "Slide."
question = "Why?"
answer = "Because."
link = "example=planted&seed=2"
`;
const parse = (text) => parseLesson("a.toml", text);

test("a step's keys are read, also after a byte-order mark", () => {
  const { steps } = parse(`\ufeff${LESSON}play = true
also = [{ label = "Links", link = "method=leiden" }]
controls = [{ name = "balance" }, { name = "example.noise", max = 0.5, step = 0.1 }]`);
  expect(steps).toMatchObject([
    {
      text: "Look.",
      link: { origin: { example: "planted" }, settings: { seed: "2" } },
      isPlayed: true,
      isUngrouped: false,
      extraRuns: [{ label: "Links", settings: { method: "leiden" } }],
      controls: [
        { param: { name: "balance", accepts: { min: 0, max: 1 } } },
        { param: { name: "example.noise", accepts: { min: 0, max: 0.5 } }, sliderStep: 0.1 },
      ],
    },
  ]);
});

test.each([
  ['color = "age"', '"color" is not a key that it can have.'],
  ['play = "yes"', "play must be true or false."],
  ['picture = "pie"', "picture must be one of network, communities, matrix."],
  ["remove = [0.5]", "experiment and remove go together."],
  ["remove = [1]", "remove must be a list of shares below 1."],
])("a step with %s is refused", (line, message) => {
  expect(() => parse(LESSON + line)).toThrow(`a.toml, step 1: ${message}`);
});

test.each([
  ["a.toml: this lesson is for a newer Coterie.", `version = 2\n${LESSON}`],
  ["a.toml: it has no [[step]].", 'title = "Empty"'],
  ["a.toml, line 9: ", `${LESSON}label = unquoted`],
  ["step 1: answer is missing.", LESSON.replace("Because.", " ")],
  ["step 1: its link must name an example", LESSON.replace("example=planted&", "")],
  ["step 1, controls 1: neither", `${LESSON}controls = [{ name = "noise" }]`],
])("a faulty lesson says %s", (message, text) => {
  expect(() => parse(text)).toThrow(message);
});
