import type { FetchHandler } from "./runtime-types.ts";
import { bun, deno, permissionError, permits } from "./runtime.ts";

/** A listening HTTP server. */
export interface Server {
  readonly port: number;
  /** Stops listening, and drops the connections that are still open. */
  stop(): Promise<void>;
}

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
