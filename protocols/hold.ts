import type { IncomingMessage, Server as NodeServer, ServerResponse } from "node:http";
import { racing, TICKET } from "../src/host/referee.ts";
import { nextTurn } from "../src/scenario/clock.ts";

type Handler = (request: Request) => Promise<Response>;

/** A handler that gets a racing action's request only when it has arrived whole, and the referee says. */
export function held(handle: Handler): Handler {
  return async (request) => {
    const { referee } = racing;
    const ticket = referee && request.headers.get(TICKET);
    if (!ticket) return handle(request);
    const { url, method } = request;
    const headers = new Headers(request.headers);
    headers.delete(TICKET);
    const body = /^(GET|HEAD)$/.test(method) ? undefined : await request.arrayBuffer();
    const whole = new Request(url, { method, headers, body });
    return referee.arrive(ticket, () => handle(whole));
  };
}

/** A body that is larger than the stream's buffer does not arrive until it is read. */
const MOST_TURNS = 50;

/** Does the same for a server of `node:http`, whose listeners are the application's own. */
export function holdOn(server: NodeServer): void {
  if (!racing.on || Object.hasOwn(server, "emit")) return;
  const emit = server.emit.bind(server) as (event: string, ...args: unknown[]) => boolean;
  server.emit = (event: string, ...args: unknown[]) => {
    const [request, response] = args as [IncomingMessage, ServerResponse];
    const { referee } = racing;
    const ticket = event === "request" && referee && request.headers[TICKET];
    if (!ticket) return emit(event, ...args);
    delete request.headers[TICKET];
    const length = Number(request.headers["content-length"] ?? 0);
    const serve = () =>
      new Promise((resolve) => {
        response.once("finish", resolve).once("close", resolve);
        emit(event, ...args);
      });
    (async () => {
      for (let n = 0; n < MOST_TURNS && request.readableLength < length; n++) await nextTurn();
      await referee.arrive(String(ticket), serve);
    })().catch((error) => response.destroy(error));
    return true;
  };
}
