// The manual's pages, which scripts/manual/ renders from docs/ at build time.

import manualUrl from "../../target/generated/manual/manual.json?url";

export const CONTENTS = "contents";

const ATTACHMENTS = import.meta.glob<string>("./docs/**", {
  base: "../../target/generated/manual",
  query: "?url",
  import: "default",
  eager: true,
});

let pages: Map<string, string> | undefined;

async function attach(element: HTMLElement): Promise<void> {
  const url = ATTACHMENTS[`./${element.dataset.file}`] ?? "";
  if (element instanceof HTMLImageElement) return Object.assign(element, { src: url }).decode();
  // Chromium's downloads bypass the service worker, and so would fail offline.
  element.setAttribute("href", URL.createObjectURL(await (await fetch(url)).blob()));
}

/** Its pictures have loaded, so that nothing moves after a scroll. An unknown name gives the contents. */
export async function loadPage(name: string): Promise<HTMLElement> {
  pages ??= new Map(Object.entries(await (await fetch(manualUrl)).json()));
  const article = document.createElement("article");
  article.innerHTML = pages.get(name) ?? pages.get(CONTENTS) ?? "";
  await Promise.allSettled([...article.querySelectorAll<HTMLElement>("[data-file]")].map(attach));
  return article;
}
