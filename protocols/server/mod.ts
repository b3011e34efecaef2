/**
 * An application, in any language, that a command starts.
 *
 * ```ts
 * import { http } from "@aver/aver/protocols/http";
 * import { server } from "@aver/aver/protocols/server";
 *
 * const shop = server({
 *   command: ({ port, dir }) => ["node", "shop.js", "--port", `${port}`, "--data", dir],
 *   ready: "/health",
 *   reset: ({ baseUrl }) => fetch(`${baseUrl}/reset`, { method: "POST" }),
 * });
 * http({ server: shop });
 * ```
 *
 * @module
 */
import { checkOptions } from "../../src/text/options.ts";
import { type Server, serverOf } from "../app.ts";
import { SERVER_RULES, type ServerOptions } from "./options.ts";
import { Pool } from "./pool.ts";

export type { Server, ServerOptions };
export type { ServerInstance, ServerPlace } from "./options.ts";

/**
 * Describes a server for `http({ server })` and `playwright({ server })`. It starts when a scenario
 * needs it, serves one scenario at a time, and leaves no process and no folder behind.
 */
export function server(options: ServerOptions): Server {
  checkOptions("server()", options, SERVER_RULES, ["command"]);
  return serverOf(new Pool(options));
}
