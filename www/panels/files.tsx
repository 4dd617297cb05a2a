// The ways in for files: a picker, and a drop or a paste anywhere on the page.

import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { dropped, pasted, picked } from "../incoming";
import { receive } from "../lessons/teaching";
import { data } from "../state";

export const FILE_INPUT_ID = "files";
const TYPED_IN = ["number", "search", "text"];

export function FileInput(): JSX.Element {
  return (
    <label class="file-picker">
      <input
        id={FILE_INPUT_ID}
        class="visually-hidden"
        type="file"
        multiple
        onChange={({ currentTarget }) => {
          const files = [...(currentTarget.files ?? [])];
          if (files.length > 0) receive(() => picked(files));
          // So that the same files can be picked again once they are mended.
          currentTarget.value = "";
        }}
      />
      <span>
        <b>Choose files</b>, drop or paste
      </span>
    </label>
  );
}

/** A spreadsheet offers its cells as a picture too, so text comes first. */
function onPaste({ clipboardData, target }: ClipboardEvent): void {
  if (!clipboardData || (target instanceof HTMLInputElement && TYPED_IN.includes(target.type)))
    return;
  const text = clipboardData.getData("text/plain");
  const isTable = text.trim().includes("\n");
  const files = isTable ? [pasted(text, data.value?.source.files ?? [])] : [...clipboardData.files];
  if (files.length > 0) receive(() => picked(files));
}

export function DropOverlay(): JSX.Element | null {
  const [isDragging, setDragging] = useState(false);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const onFiles = (type: "dragover" | "dragleave" | "drop", then: (event: DragEvent) => void) => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        then(event);
      };
      addEventListener(type, listener, { signal: listening.signal });
    };
    onFiles("dragover", () => setDragging(true));
    onFiles("dragleave", (event) => setDragging(event.relatedTarget !== null));
    onFiles("drop", (event) => {
      setDragging(false);
      const { dataTransfer } = event;
      if (dataTransfer) receive(() => dropped(dataTransfer));
    });
    addEventListener("paste", onPaste, { signal: listening.signal });
    return () => listening.abort();
  }, []);
  return isDragging ? <div class="drop-overlay">Drop files, a folder or a project</div> : null;
}
