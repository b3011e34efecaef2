import { bun, deno, permissionError, permits } from "./runtime.ts";
import type { FetchHandler, Server } from "./runtime-types.ts";

/** Serves `handler` with the runtime's own server. Port 0 asks for a free one. */
export function serve(handler: FetchHandler, hostname = "127.0.0.1", port = 0): Promise<Server> {
  if (bun) {
    const server = bun.serve({ hostname, port, idleTimeout: 0, fetch: handler });
    return Promise.resolve({ port: server.port, stop: () => server.stop(true) });
  }
  if (!deno) {
    return import("./serve-node.ts").then(({ serveOnNode }) =>
      serveOnNode(handler, hostname, port)
    );
  }
  if (!permits({ name: "net", host: port ? `${hostname}:${port}` : hostname })) {
    throw permissionError(`listen on ${hostname}`, "--allow-net");
  }
  const stopping = new AbortController();
  const server = deno.serve({ hostname, port, signal: stopping.signal, onListen() {} }, handler);
  return Promise.resolve({
    port: server.addr.port,
    stop() {
      stopping.abort();
      return server.finished;
    },
  });
}
