// Links to the help. The rest of this folder is loaded only once one of them is followed.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { replaceAddress } from "../platform/history";

/** A topic is a page of docs/, with a heading if need be, as in `methods/auto:structure`. */
export const topicIn = (search: string): string | null => new URLSearchParams(search).get("help");

/** With such a key held, the browser opens the link in another tab or window. */
export const opensElsewhere = (event: MouseEvent): boolean =>
  event.ctrlKey || event.metaKey || event.shiftKey;

const openHelp = async (topic: string): Promise<void> => (await import("./dialog")).showHelp(topic);

/** The topic leaves the address, so that a shared link or a reload does not open the help again. */
export function openHelpFromAddress(): void {
  const topic = topicIn(location.search);
  if (topic === null) return;
  const url = new URL(location.href);
  url.searchParams.delete("help");
  replaceAddress(url.href);
  openHelp(topic).catch(() => {});
}

/** With no topic, the help opens where the reader left it. */
export function HelpLink({
  topic = "",
  children,
}: {
  topic?: string;
  children: string;
}): JSX.Element {
  const [hasFailed, setFailed] = useState(false);
  const onClick = (event: MouseEvent): void => {
    if (opensElsewhere(event)) return;
    event.preventDefault();
    setFailed(false);
    openHelp(topic).catch(() => setFailed(true));
  };
  return (
    <span class="help-link">
      <a href={`?help=${topic}`} onClick={onClick}>
        {children}
      </a>
      {hasFailed && <span role="alert"> The help could not be loaded.</span>}
    </span>
  );
}
