// Downloads of the result: data files from the engine, figures, and the report.

import { data } from "../data/open-data";
import { registry } from "../engine/registry";
import { Painter } from "../paint/painter";
import type { Picture } from "../paint/picture";
import { camera } from "../picture/camera";
import { layout } from "../picture/layout";
import { themeOf } from "../picture/theme";
import { comparedContent, shownContent } from "../results/content";
import { renaming } from "../runs/custom-names";
import { shownRun } from "../runs/records";
import { reportFailure } from "../tasks/activity";
import { engine } from "../tasks/engine";

/** A browser may take this long to start reading a download, and its URL must last until then. */
const REVOKE_DELAY_MS = 60_000;
const PICTURE_SIZE = { width: 1000, height: 860 };
const PICTURE_SCALE = 2;

export async function saveFile(
  name: string,
  makeFile: () => Promise<Blob | undefined>,
): Promise<void> {
  try {
    await renaming.done;
    const file = await makeFile();
    if (!file) return;
    const link = Object.assign(document.createElement("a"), { download: name });
    link.href = URL.createObjectURL(file);
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), REVOKE_DELAY_MS);
  } catch (error) {
    reportFailure(error);
  }
}

export function downloadExport(format: string): void {
  const name = registry.exports.find(({ id }) => id === format)?.file_name ?? format;
  saveFile(name, async () => {
    const record = shownRun.value;
    const positions = layout.value?.positions;
    const colours = record?.groupings[0]?.colours;
    return (
      record && positions && colours && engine.export(format, record.saved, { positions, colours })
    );
  });
}

/** Renders the pictures on the stage, always in the light theme so that they print well. */
function renderFigure(format: "png" | "svg"): Promise<Blob> {
  const view = {
    camera: camera.value,
    size: PICTURE_SIZE,
    scale: PICTURE_SCALE,
    theme: themeOf("light"),
  };
  const [first, ...others] = [
    comparedContent.value?.groups && comparedContent.value,
    shownContent.value,
  ].flatMap((content): Picture[] => (content ? [{ ...content, ...view }] : []));
  if (!first) throw new Error("The picture is not ready yet. Try again in a moment.");
  return Painter.figure(format, [first, ...others]);
}

export function downloadPicture(format: "png" | "svg"): void {
  saveFile(`communities.${format}`, () => renderFigure(format));
}

export function downloadReport(): void {
  saveFile("report.html", async () => {
    const [{ reportPage }, picture] = await Promise.all([import("./report"), renderFigure("png")]);
    return data.value && shownRun.value && reportPage(data.value, shownRun.value, picture);
  });
}

export function downloadZipped(name: string, files: () => Promise<File[]>): void {
  saveFile(`${name}.zip`, async () => engine.zip(await files()));
}
