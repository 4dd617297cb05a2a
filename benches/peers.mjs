// Coterie beside igraph, NetworKit and graphology, on the same files.

import { graphology, native, pythonPeer } from "./contenders.mjs";
import { heavyTailed, planted } from "./networks.mjs";
import { dropAndTime, engineMegabytes, timeInPage, withPage } from "./page.mjs";
import { formatSeconds, median, startTable } from "./tools.mjs";

/** @typedef {import("./contenders.mjs").Measure} Measure */

const SLICES_TIMED = 30;

/** @param {Measure} measure */
const formatMeasure = ({ seconds, quality, megabytes }) =>
  [formatSeconds(seconds), quality?.toFixed(4), megabytes && `${megabytes} MB`]
    .filter(Boolean)
    .join(", ");

/**
 * Times a step of the layout by links. A time slice has at least one step, and on a network of this
 * size one step fills it.
 * @param {string} edges
 * @returns {Promise<Measure>}
 */
const layoutStep = (edges) =>
  withPage(
    "#method=louvain",
    async (page) => {
      await dropAndTime(page, [edges]);
      await page.waitForSelector("canvas[aria-busy=false]");
      await page.evaluate(
        `self.slices = []; engine.addEventListener("message", ({ data }) => data.value?.positions && slices.push(performance.now()))`,
      );
      await page.getByRole("button", { name: "Ungrouped" }).click();
      while ((await page.evaluate("slices.length")) <= SLICES_TIMED)
        await page.waitForTimeout(1000);
      const ends = /** @type {number[]} */ (await page.evaluate("slices"));
      return {
        seconds: median(ends.slice(1).map((end, index) => end - (ends[index] ?? 0))) / 1000,
        megabytes: await engineMegabytes(page),
      };
    },
    { reducedMotion: "reduce" },
  );

/** @param {import("./main.mjs").Options} options */
export async function compareWithPeers({ repeatsAt, sizes }) {
  const print = startTable([
    "Work",
    "Peer",
    "Coterie: time, quality, memory",
    "The peer's",
    "Speed-up",
  ]);
  /** @type {(work: string, name: string, own: Measure, peer: Measure) => void} */
  const row = (work, name, ours, peer) =>
    print([
      work,
      name,
      formatMeasure(ours),
      formatMeasure(peer),
      `${(peer.seconds / ours.seconds).toFixed(1)}×`,
    ]);

  const largest = sizes.at(-1) ?? 0;
  const cases = sizes.slice(1).map((nodes) => ({ nodes, files: planted(nodes), name: "planted" }));
  cases.push({ nodes: largest, files: heavyTailed(largest), name: "heavy-tailed" });
  for (const { nodes, files, name } of cases) {
    const repeats = repeatsAt(nodes);
    const size = `${nodes.toLocaleString("en")} ${name}`;
    const [edges = ""] = files;
    const page = await timeInPage([edges], "#method=leiden&threads=2", repeats);
    const leiden = {
      seconds: page.run,
      quality: page.scores.modularity,
      megabytes: page.megabytes,
    };
    const igraph = pythonPeer("igraph", edges, repeats);
    row(`Leiden in the page, ${size} nodes`, "igraph", leiden, igraph);
    const { dropToResult, scores, megabytes } = await timeInPage(files, "#threads=2", repeats);
    row(
      "Auto in the page, from the drop; its quality is NMI",
      "igraph's Leiden call",
      { seconds: dropToResult, quality: scores.nmi, megabytes },
      { seconds: igraph.seconds },
    );
    if (name !== "planted") continue;
    const louvain = graphology("louvain", edges, repeats);
    row("Leiden in the page", "graphology's Louvain", leiden, louvain);
    row("Reading the edges in the page", "graphology", { seconds: page.read }, louvain.loaded);
    row(
      "Louvain, natively",
      "NetworKit's PLM",
      await native({ files: [edges], method: "louvain" }, repeats),
      pythonPeer("networkit", edges, repeats),
    );
    if (nodes === sizes[1])
      row(
        "A layout step in the page",
        "graphology's ForceAtlas2",
        await layoutStep(edges),
        graphology("layout", edges, 1),
      );
  }
}
