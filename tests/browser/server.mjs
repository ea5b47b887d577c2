// Serves dist/ under a sub-path, as a plain static host would.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";

const SITE = new URL("../../dist/", import.meta.url);
const PREFIX = "/some/class/";
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
};

/**
 * `rewrite(name, bytes)` may change a file on its way out, or hold it back by returning a promise. `bytes` is null if
 * there is no such file. In place of the content, it may return `{ status, headers, body }`.
 */
export async function serve(rewrite = (_name, bytes) => bytes) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const name = pathname.slice(PREFIX.length) || "index.html";
    const bytes = pathname.startsWith(PREFIX) ? await readFile(new URL(`./${name}`, SITE)).catch(() => null) : null;
    const answer = await rewrite(name, bytes);
    const { body, status = body ? 200 : 404, headers } = answer?.constructor === Object ? answer : { body: answer };
    response.writeHead(status, { "content-type": TYPES[extname(name)] ?? "text/plain", ...headers });
    response.end(body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  return { url: `http://localhost:${server.address().port}${PREFIX}`, close };
}
