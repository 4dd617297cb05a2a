import type { JSX } from "preact";
import { download, downloadPicture, downloadReport } from "../exporting";
import { registry } from "../registry";
import { Sharing } from "./sharing";

const AT_HAND = { table: "CSV", json: "JSON" };

export function QuickDownloads(): JSX.Element {
  return (
    <div class="row">
      {Object.entries(AT_HAND).map(([id, title]) => (
        <button
          type="button"
          key={id}
          aria-label={`Download ${title}`}
          onClick={() => download(id)}
        >
          ↓ {title}
        </button>
      ))}
    </div>
  );
}

export function AllDownloads(): JSX.Element {
  return (
    <details>
      <summary>Save or export</summary>
      <div class="downloads">
        <button type="button" onClick={downloadReport}>
          ↓ A report to read or print (HTML)
        </button>
        {(["png", "svg"] as const).map((format) => (
          <button type="button" key={format} onClick={() => downloadPicture(format)}>
            ↓ The picture with its legend ({format.toUpperCase()})
          </button>
        ))}
        {registry.exports.map(({ id, title }) => (
          <button type="button" key={id} onClick={() => download(id)}>
            ↓ {title}
          </button>
        ))}
        <Sharing />
      </div>
    </details>
  );
}
