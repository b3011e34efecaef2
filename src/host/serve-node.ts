import { createServer } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { listenOnNode } from "./listen.ts";
import type { FetchHandler, Server } from "./runtime-types.ts";

/** Serves a fetch handler on Node, which has no server of its own for one. */
export function serveOnNode(
  handler: FetchHandler,
  hostname: string,
  port: number,
): Promise<Server> {
  const server = createServer(
    getRequestListener((request) => handler(request), { overrideGlobalObjects: false }),
  );
  return listenOnNode(server, hostname, port);
}
