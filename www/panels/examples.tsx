import type { JSX } from "preact";
import { type Example, examples, fetchExampleFiles } from "../examples";
import { downloadZipped } from "../exporting";
import { openExample } from "../opening";

export function Credit({ example: { credit } }: { example: Example }): JSX.Element | null {
  if (!credit) return null;
  const { source, licence } = credit;
  return (
    <p class="hint">
      Data from <a href={source.url}>{source.text}</a>, under{" "}
      <a href={licence.url}>{licence.text}</a>.
    </p>
  );
}

export function ExampleList(): JSX.Element {
  return (
    <div class="offers">
      {examples.map((example) => (
        <div key={example.id}>
          <button type="button" class="example" onClick={() => openExample(example)}>
            <strong>{example.title}</strong>
            <span class="hint">{example.description}</span>
          </button>
          <p class="hint">
            <button
              type="button"
              class="link"
              aria-label={`Download as a template: ${example.id}.zip`}
              onClick={() => downloadZipped(example.id, () => fetchExampleFiles(example))}
            >
              Download as a template
            </button>
          </p>
          <Credit example={example} />
        </div>
      ))}
    </div>
  );
}
