// Serves the built site on this machine. It is in the npm package, so it needs nothing of the build.

import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import sirv from "sirv";
import { ISOLATION, POLICY } from "./headers.mjs";

export const DEFAULT_PORT = 5173;
export const DIST = fileURLToPath(new URL("../dist", import.meta.url));
const PORTS_TRIED = 20;

/**
 * Port 0 takes any free port; a busy one gives way to the next. A host that is not `isolated`
 * sets no headers. `base` is the path that the site lies under.
 * @param {{ port: number, host?: string, isolated?: boolean, base?: string, folder?: string }} options
 */
export async function serveSite({
  port,
  host = "127.0.0.1",
  isolated = true,
  base = "/",
  folder = DIST,
}) {
  const files = sirv(folder, { dev: true, etag: true, brotli: true });
  const server = createServer((request, response) => {
    if (!request.url?.startsWith(base)) return void response.writeHead(404).end();
    request.url = request.url.slice(base.length - 1);
    const policy = request.url.startsWith("/assets/") ? { "Content-Security-Policy": POLICY } : {};
    if (isolated) response.setHeaders(new Map(Object.entries({ ...ISOLATION, ...policy })));
    files(request, response);
  });
  for (let tried = 0; !server.listening; tried++) {
    await new Promise((resolve, reject) =>
      server.once("error", reject).listen(port + tried, host, () => resolve(undefined)),
    ).catch((error) => {
      if (error.code !== "EADDRINUSE" || tried === PORTS_TRIED) throw error;
    });
  }
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  const close = () => new Promise((done) => server.close(done).closeAllConnections());
  return { url: `http://${host.includes(":") ? `[${host}]` : host}:${address.port}${base}`, close };
}
