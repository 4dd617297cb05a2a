// Takes files from a picker, and from a drop or a paste anywhere on the page.

import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { data } from "../data/open-data";
import { fileFromPaste, readDroppedFiles, readPickedFiles } from "../platform/incoming-files";

export const FILE_INPUT_ID = "files";
const TEXT_INPUT_TYPES = ["number", "search", "text"];

interface Props {
  /** The files come as a function, so that reading them is part of the task that opens them. */
  onFiles: (getFiles: () => Promise<File[]>) => void;
}

export function FileInput({ onFiles }: Props): JSX.Element {
  return (
    <label class="file-picker">
      <input
        id={FILE_INPUT_ID}
        class="visually-hidden"
        type="file"
        multiple
        onChange={({ currentTarget }) => {
          const files = [...(currentTarget.files ?? [])];
          if (files.length > 0) onFiles(() => readPickedFiles(files));
          // Clearing the input lets the same files be picked again once they are corrected.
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
function onPaste({ clipboardData, target }: ClipboardEvent, onFiles: Props["onFiles"]): void {
  if (
    !clipboardData ||
    (target instanceof HTMLInputElement && TEXT_INPUT_TYPES.includes(target.type))
  )
    return;
  const text = clipboardData.getData("text/plain");
  const isTable = text.trim().includes("\n");
  const files = isTable
    ? [fileFromPaste(text, data.value?.source.files ?? [])]
    : [...clipboardData.files];
  if (files.length > 0) onFiles(() => readPickedFiles(files));
}

export function DropOverlay({ onFiles }: Props): JSX.Element | null {
  const [isDragging, setDragging] = useState(false);
  useLayoutEffect(() => {
    const controller = new AbortController();
    const listen = (
      type: "dragover" | "dragleave" | "drop",
      handle: (event: DragEvent) => void,
    ) => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        handle(event);
      };
      addEventListener(type, listener, { signal: controller.signal });
    };
    listen("dragover", () => setDragging(true));
    listen("dragleave", (event) => setDragging(event.relatedTarget !== null));
    listen("drop", (event) => {
      setDragging(false);
      const { dataTransfer } = event;
      if (dataTransfer) onFiles(() => readDroppedFiles(dataTransfer));
    });
    addEventListener("paste", (event) => onPaste(event, onFiles), { signal: controller.signal });
    return () => controller.abort();
  }, [onFiles]);
  return isDragging ? <div class="drop-overlay">Drop files, a folder or a project</div> : null;
}
