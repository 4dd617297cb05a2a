// The notices about the page itself: offline use, licences and new versions.

import type { JSX } from "preact";
import noticesUrl from "../../target/generated/NOTICES.txt?url";
import { hasNewVersion, isAvailableOffline } from "../platform/hosting";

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
      <a href={noticesUrl} download="NOTICES.txt">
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
