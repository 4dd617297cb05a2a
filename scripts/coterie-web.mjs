#!/usr/bin/env node
// The package's command: serves the app.

import { parseArgs } from "node:util";
import { DEFAULT_PORT, serveSite } from "./serve.mjs";

const USAGE = `Serves Coterie, with the headers that give it threads.

Usage: coterie-web [--port N] [--host ADDRESS]

  --port N        ${DEFAULT_PORT} by default; a busy port gives way to the next, and 0 takes any
  --host ADDRESS  127.0.0.1 by default, which only this machine can reach`;

try {
  const { values } = parseArgs({
    options: {
      port: { type: "string", default: process.env.PORT ?? `${DEFAULT_PORT}` },
      host: { type: "string" },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) console.log(USAGE);
  else {
    if (!/^\d+$/.test(values.port) || Number(values.port) > 65_535)
      throw new Error("The port must be a number from 0 to 65535.");
    const { url } = await serveSite({ port: Number(values.port), host: values.host });
    console.log(`Coterie is at ${url}\nPress Ctrl+C to stop.`);
  }
} catch (error) {
  console.error(`${error instanceof Error ? error.message : error}\n\n${USAGE}`);
  process.exitCode = 2;
}
