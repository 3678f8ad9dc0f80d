// A server of static files, for trying the site on this machine.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".json": "application/json",
  ".wasm": "application/wasm",
};

/** Gives the address once it listens. */
export function serve(folder: string, port: number): Promise<string> {
  const server = createServer(async (request, response) => {
    // Only the site's own files have such paths, and none leads out of its folder.
    const found = /^\/(index\.html|leat-assets\/\w[\w.-]*)?(\?|$)/.exec(request.url ?? "");
    const path = found?.[1] ?? "index.html";
    const contents = found && (await readFile(join(folder, path)).catch(() => null));
    if (!contents) return response.writeHead(404).end("Not found\n");
    response.writeHead(200, { "Content-Type": TYPES[extname(path)] ?? "text/plain" }).end(contents);
  });
  return new Promise((resolve, reject) => {
    server.on("error", (error) => reject(new Error(`cannot serve on port ${port}; choose another with --port (${error.message})`)));
    server.listen(port, "127.0.0.1", () => resolve(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`));
  });
}
