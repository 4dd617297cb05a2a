// Taking the result away: data files from the engine, pictures, and the report.

import { themeOf } from "./canvas/theme";
import { renaming } from "./naming";
import { Painter } from "./paint/painter";
import type { Picture } from "./paint/picture";
import { registry } from "./registry";
import { data, layout, run } from "./state";
import { rivalSubject, subject } from "./subjects";
import { engine, fail } from "./tasks";
import { camera } from "./viewing";

/** So long may a browser take to start reading a download. */
const DOWNLOAD_MS = 60_000;
const PICTURE_SIZE = { width: 1000, height: 860 };
const PICTURE_SCALE = 2;

export async function save(name: string, make: () => Promise<Blob | undefined>): Promise<void> {
  try {
    await renaming.done;
    const file = await make();
    if (!file) return;
    const link = Object.assign(document.createElement("a"), { download: name });
    link.href = URL.createObjectURL(file);
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS);
  } catch (error) {
    fail(error, true);
  }
}

export function download(format: string): void {
  const name = registry.exports.find(({ id }) => id === format)?.file_name ?? format;
  save(name, async () => {
    const [kept, positions] = [run.value, layout.value?.positions];
    const colours = kept?.groupings[0]?.colours;
    return (
      kept && positions && colours && engine.export(format, kept.saved, { positions, colours })
    );
  });
}

/** What the stage shows, on light paper. */
function sheet(format: "png" | "svg"): Promise<Blob> {
  const view = {
    camera: camera.value,
    size: PICTURE_SIZE,
    scale: PICTURE_SCALE,
    theme: themeOf("light"),
  };
  const [first, ...others] = [
    rivalSubject.value?.groups && rivalSubject.value,
    subject.value,
  ].flatMap((each): Picture[] => (each ? [{ ...each, ...view }] : []));
  if (!first) throw new Error("The picture is not ready yet. Try again in a moment.");
  return Painter.sheet(format, [first, ...others]);
}

export function downloadPicture(format: "png" | "svg"): void {
  save(`communities.${format}`, () => sheet(format));
}

export function downloadReport(): void {
  save("report.html", async () => {
    const [{ reportPage }, picture] = await Promise.all([import("./views/report"), sheet("png")]);
    return data.value && run.value && reportPage(data.value, run.value, picture);
  });
}

export function downloadZipped(name: string, files: () => Promise<File[]>): void {
  save(`${name}.zip`, async () => engine.zip(await files()));
}
