import type { AddressInfo } from "node:net";
import { builtin, nodeProcess, permissionError, permits } from "./runtime.ts";

/**
 * Linux hands its own ports out at random, so one that was free could go to another process while a
 * server is starting, which would then seem to be ready. These lie below them. Other systems let a
 * port be bound on loopback while it is in use, and so have to choose it themselves.
 */
const FIRST_PORT = 20_000;
const PORTS = 10_000;
const TRIES = 200;

let next: number | undefined;

/** Distinct ports that are free on loopback at this moment. */
export async function freePorts(count: number): Promise<number[]> {
  if (count > 0 && !permits({ name: "net", host: "127.0.0.1" })) {
    throw permissionError("find free ports", "--allow-net");
  }
  const ports = new Set<number>();
  for (let tries = count + TRIES; ports.size < count; tries--) {
    await findPort().then((port) => ports.add(port), (error) => {
      if (tries <= 0) throw error;
    });
  }
  return [...ports];
}

async function findPort(): Promise<number> {
  if (nodeProcess().platform !== "linux") return await bind(0, "127.0.0.1");
  next ??= crypto.getRandomValues(new Uint32Array(1))[0]!;
  const port = await bind(FIRST_PORT + next++ % PORTS, "127.0.0.1");
  if (!permits({ name: "net", host: "[::1]" })) return port;
  // Any other error means that there is no IPv6.
  return bind(port, "::1").catch((error) =>
    error.code === "EADDRINUSE" ? Promise.reject(error) : port
  );
}

/** Listens on a port for a moment, and gives its number. */
function bind(port: number, host: string): Promise<number> {
  const server = builtin("node:net").createServer();
  return new Promise((resolve, reject) =>
    server.on("error", reject).listen(port, host, () => {
      const address = server.address() as AddressInfo;
      server.close(() => resolve(address.port));
    })
  );
}
