// Stands above the picture if the files may have been misread, and offers the other readings.

import { useSignal } from "@preact/signals";
import type { Doubt } from "coterie-wasm";
import type { JSX } from "preact";
import type { OpenData } from "../data/open-data";
import { counted } from "../ui/format";
import { rereadWith } from "./open";

function DoubtNotice(props: { doubt: Doubt; onDismiss: () => void }): JSX.Element {
  return (
    <div class="doubt">
      <p role="status">{props.doubt.message}</p>
      <div class="row parts">
        {props.doubt.options.map(({ title, choices, nodes, edges }) => (
          <button type="button" key={title} onClick={() => rereadWith(...choices)}>
            {title}{" "}
            <span class="hint">
              ({counted(nodes, "node")}, {counted(edges, "edge")})
            </span>
          </button>
        ))}
        <button type="button" class="link" onClick={props.onDismiss}>
          Keep this reading
        </button>
      </div>
    </div>
  );
}

export function Doubts({ dataset }: { dataset: OpenData }): JSX.Element | null {
  // A doubt stays dismissed while the same files are read in other ways.
  const dismissed = useSignal<{ files?: File[]; messages: string[] }>({ messages: [] });
  const { files } = dataset.source;
  const messages = dismissed.value.files === files ? dismissed.value.messages : [];
  const doubts = dataset.summary.doubts.filter(({ message }) => !messages.includes(message));
  const dismiss = ({ message }: Doubt): void => {
    dismissed.value = { files, messages: [...messages, message] };
  };
  if (doubts.length === 0) return null;
  return (
    <section class="doubts" aria-label="Doubts about the reading">
      {doubts.map((doubt) => (
        <DoubtNotice key={doubt.message} doubt={doubt} onDismiss={() => dismiss(doubt)} />
      ))}
    </section>
  );
}
