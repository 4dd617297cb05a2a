// A form for a synthetic network, made from the registry of models.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { registry } from "../engine/registry";
import type { Settings } from "../platform/fragment";
import { Field } from "../runs/field";
import { SEED_PARAM } from "../runs/method-panel";
import { DEFAULT_SEED } from "../runs/request";
import { openGenerated } from "./open";

export function GeneratorPanel(): JSX.Element | null {
  const generators = registry.generators;
  const [id, setId] = useState<string>();
  const [values, setValues] = useState<Settings>({});
  const generator = generators.find((option) => option.id === id) ?? generators[0];
  if (!generator) return null;
  const form = { values, change: (changes: Settings) => setValues({ ...values, ...changes }) };
  const generate = (): void => {
    const { seed, ...parameters } = values;
    openGenerated({ id: generator.id, values: parameters, seed: Number(seed || DEFAULT_SEED) });
  };
  return (
    <details>
      <summary>Generate a network</summary>
      <select
        aria-label="Kind of network"
        value={generator.id}
        onChange={({ currentTarget }) => {
          setId(currentTarget.value);
          setValues({});
        }}
      >
        {generators.map((option) => (
          <option key={option.id}>{option.id}</option>
        ))}
      </select>
      <p class="hint">{generator.summary}</p>
      {[
        ...generator.params,
        {
          ...SEED_PARAM,
          title: "Seed of the network",
          help: "The same seed gives the same network.",
        },
      ].map((param) => (
        <Field key={param.name} param={param} form={form} />
      ))}
      <button type="button" onClick={generate}>
        Generate
      </button>
    </details>
  );
}
