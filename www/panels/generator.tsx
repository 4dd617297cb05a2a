// A form for a synthetic network, made from the registry of models.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { openGenerated } from "../opening";
import { registry } from "../registry";
import { DEFAULT_SEED } from "../settings";
import type { Settings } from "../state";
import { Field } from "./field";
import { SEED } from "./method";

export function GeneratorPanel(): JSX.Element | null {
  const all = registry.generators;
  const [id, setId] = useState<string>();
  const [values, setValues] = useState<Settings>({});
  const model = all.find((each) => each.id === id) ?? all[0];
  if (!model) return null;
  const form = { values, change: (changes: Settings) => setValues({ ...values, ...changes }) };
  const generate = (): void => {
    const { seed, ...given } = values;
    openGenerated({ id: model.id, values: given, seed: Number(seed || DEFAULT_SEED) });
  };
  return (
    <details>
      <summary>Generate a network</summary>
      <select
        aria-label="Kind of network"
        value={model.id}
        onChange={({ currentTarget }) => {
          setId(currentTarget.value);
          setValues({});
        }}
      >
        {all.map((each) => (
          <option key={each.id}>{each.id}</option>
        ))}
      </select>
      <p class="hint">{model.summary}</p>
      {[
        ...model.params,
        { ...SEED, title: "Seed of the network", help: "The same seed gives the same network." },
      ].map((param) => (
        <Field key={param.name} param={param} form={form} />
      ))}
      <button type="button" onClick={generate}>
        Generate
      </button>
    </details>
  );
}
