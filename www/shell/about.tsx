// The notices about the page itself: offline use, licences and new versions.

import type { JSX } from "preact";
import noticesUrl from "../../target/generated/NOTICES.txt?url";
import { saveFile } from "../exports/downloads";
import { hasNewVersion, isAvailableOffline } from "../platform/hosting";

const NOTICES_NAME = "NOTICES.txt";

/** Chromium's downloads bypass the service worker, and so would fail offline. A fetch does not. */
function downloadNotices(event: MouseEvent): void {
  event.preventDefault();
  saveFile(NOTICES_NAME, async () => {
    const response = await fetch(noticesUrl).catch(() => undefined);
    if (!response?.ok) throw new Error("The licences could not be loaded.");
    return response.blob();
  });
}

export function About(): JSX.Element {
  return (
    <p class="hint">
      {isAvailableOffline.value && "This page now works offline. "}
      {import.meta.env.MODE !== "single" && (
        <>
          <a href="coterie.html" download>
            Download the page as one file
          </a>
          .{" "}
        </>
      )}
      <a href={noticesUrl} download={NOTICES_NAME} onClick={downloadNotices}>
        Licences
      </a>
    </p>
  );
}

export function NewVersion(): JSX.Element | null {
  if (!hasNewVersion.value) return null;
  return (
    <p class="verdict" role="status">
      A new version is ready. It starts when you next load the page.
    </p>
  );
}
