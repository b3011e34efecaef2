import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import type { FetchHandler, Server } from "./runtime-types.ts";

/** Serves a fetch handler on Node, which has no server of its own for one. */
export async function serveOnNode(
  handler: FetchHandler,
  hostname: string,
  port: number,
): Promise<Server> {
  const server = createServer(
    getRequestListener((request) => handler(request), { overrideGlobalObjects: false }),
  );
  await once(server.listen(port, hostname), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    async stop() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
