// Coterie beside igraph, NetworKit and graphology, on the same files.

import { graphology, native, pythonPeer } from "./contenders.mjs";
import { dropAndTime, inPage, onPage } from "./page.mjs";
import { inSeconds, median, planted, printRows } from "./tools.mjs";

/** @typedef {import("./contenders.mjs").Measure} Measure */

const SLICES_TIMED = 30;

/** @param {Measure} measure */
const inWords = ({ seconds, quality, megabytes }) =>
  [inSeconds(seconds), quality?.toFixed(4), megabytes && `${megabytes} MB`]
    .filter(Boolean)
    .join(", ");

/**
 * Steps of the layout by links. Each slice is at least one, and a step of this size fills it.
 * @param {string} edges
 * @returns {Promise<Measure>}
 */
const layoutStep = (edges) =>
  onPage(
    "#method=louvain",
    async (page) => {
      const { megabytes } = await dropAndTime(page, [edges]);
      await page.waitForSelector("canvas[aria-busy=false]");
      await page.evaluate(
        `self.slices = []; engine.addEventListener("message", ({ data }) => data.value?.positions && slices.push(performance.now()))`,
      );
      await page.getByRole("button", { name: "Ungrouped" }).click();
      while ((await page.evaluate("slices.length")) <= SLICES_TIMED)
        await page.waitForTimeout(1000);
      const ends = /** @type {number[]} */ (await page.evaluate("slices"));
      return {
        seconds: median(ends.slice(1).map((end, at) => end - (ends[at] ?? 0))) / 1000,
        megabytes,
      };
    },
    { reducedMotion: "reduce" },
  );

/** @param {import("./main.mjs").Options} options */
export async function besidePeers({ repeatsAt, sizes }) {
  const print = printRows([
    "Work",
    "Peer",
    "Coterie: time, quality, memory",
    "The peer's",
    "Speed-up",
  ]);
  /** @type {(work: string, name: string, own: Measure, peer: Measure) => void} */
  const row = (work, name, own, peer) =>
    print([work, name, inWords(own), inWords(peer), `${(peer.seconds / own.seconds).toFixed(1)}×`]);

  for (const nodes of sizes.slice(1)) {
    const [files, repeats, size] = [planted(nodes), repeatsAt(nodes), nodes.toLocaleString("en")];
    const [edges = ""] = files;
    const page = await inPage([edges], "#method=leiden&threads=2", repeats);
    const leiden = {
      seconds: page.run,
      quality: page.scores.modularity,
      megabytes: page.megabytes,
    };
    const [igraph, louvain] = [
      pythonPeer("igraph", edges, repeats),
      graphology("louvain", edges, repeats),
    ];
    row(`Leiden in the page, ${size} nodes`, "igraph", leiden, igraph);
    row("The same", "graphology's Louvain", leiden, louvain);
    row("Reading their edges in the page", "graphology", { seconds: page.read }, louvain.loaded);
    row(
      "Louvain, natively",
      "NetworKit's PLM",
      await native({ files: [edges], method: "louvain" }, repeats),
      pythonPeer("networkit", edges, repeats),
    );
    const { dropToResult, scores, megabytes } = await inPage(files, "#threads=2", repeats);
    row(
      "Auto in the page, from the drop; its quality is NMI",
      "igraph's Leiden call",
      { seconds: dropToResult, quality: scores.nmi, megabytes },
      { seconds: igraph.seconds },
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
