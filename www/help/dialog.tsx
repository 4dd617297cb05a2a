// The help lies over the page, and keeps a history of its own, since the URL holds the settings.

import { signal } from "@preact/signals";
import { type JSX, render } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { opensElsewhere, topicIn } from "./link";
import { CONTENTS, loadPage } from "./manual";
import "../styles/help.css";

interface Visit {
  topic: string;
  article: HTMLElement;
  /** This is set once the reader has left, for the way back. */
  scrollTop?: number;
}

/** The last visit is the one shown. They outlast the dialog, so that it opens where it was closed. */
const visits = signal<Visit[]>([]);
const host = document.body.appendChild(document.createElement("div"));

async function goTo(topic: string): Promise<void> {
  const article = await loadPage(topic.replace(/:.*/, ""));
  const earlier = visits.value.at(-1)?.topic === topic ? visits.value.slice(0, -1) : visits.value;
  visits.value = [...earlier, { topic, article }];
}

function show({ topic, article, scrollTop }: Visit, sheet: HTMLElement): void {
  sheet.replaceChildren(article);
  const anchor = CSS.escape(`help-${topic.split(":")[1] ?? ""}`);
  const heading = article.querySelector<HTMLElement>(`#${anchor}`);
  sheet.scrollTop = scrollTop ?? 0;
  if (scrollTop !== undefined) sheet.focus();
  else (heading ?? article.querySelector("h1"))?.focus({ preventScroll: true });
  if (scrollTop === undefined && heading) sheet.scrollTop = heading.offsetTop;
}

function HelpDialog(): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const sheet = useRef<HTMLElement>(null);
  const visit = visits.value.at(-1);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  useLayoutEffect(() => {
    if (visit && sheet.current) show(visit, sheet.current);
  }, [visit]);
  const keepPlace = (): void => {
    if (visit) visit.scrollTop = sheet.current?.scrollTop;
  };
  const follow = (topic: string): void => {
    keepPlace();
    goTo(topic);
  };
  const onClick = (event: MouseEvent): void => {
    const link = (event.target as Element).closest("a[href^='?']");
    if (!link || opensElsewhere(event)) return;
    event.preventDefault();
    follow(topicIn(link.getAttribute("href") ?? "") ?? CONTENTS);
  };
  const close = (): void => {
    keepPlace();
    dialog.current?.close();
  };
  const goBack = (): void => {
    visits.value = visits.value.slice(0, -1);
  };
  return (
    <dialog
      ref={dialog}
      class="manual"
      aria-label="Help"
      onCancel={keepPlace}
      onClose={() => render(null, host)}
      onClick={onClick}
      onKeyDown={(event) => event.stopPropagation()}
    >
      <div class="row">
        <button type="button" disabled={visits.value.length < 2} onClick={goBack}>
          Back
        </button>
        <button type="button" onClick={() => follow(CONTENTS)}>
          Contents
        </button>
        <button type="button" onClick={close}>
          Close
        </button>
      </div>
      <section ref={sheet} aria-label="Page of the manual" tabIndex={-1} />
    </dialog>
  );
}

export async function showHelp(topic: string): Promise<void> {
  if (topic || visits.value.length === 0) await goTo(topic || CONTENTS);
  render(<HelpDialog />, host);
}
