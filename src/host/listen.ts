import { once } from "node:events";
import type { Server as NodeServer } from "node:http";
import type { AddressInfo } from "node:net";
import { within } from "../scenario/clock.ts";
import type { Server } from "./runtime-types.ts";

/** Has a server of `node:http` listen, unless it does, or an app whose `listen` makes one. */
export async function listenOnNode(
  app: NodeServer,
  hostname: string,
  port: number,
): Promise<Server & { readonly native: NodeServer }> {
  const native = app.listening ? app : app.listen(port, hostname);
  if (!native.listening) await once(native, "listening");
  return {
    native,
    port: (native.address() as AddressInfo).port,
    async stop() {
      const closed = once(native, "close");
      native.close().closeAllConnections();
      // A socket that was upgraded is the application's to close, and must not be waited for.
      await within(closed, 1000);
    },
  };
}
