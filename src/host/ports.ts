import { builtin, permissionError, permits } from "./runtime.ts";

/** Distinct ports that are free on loopback at this moment. */
export async function freePorts(count: number): Promise<number[]> {
  if (count === 0) return [];
  if (!permits({ name: "net", host: "127.0.0.1" })) {
    throw permissionError("find free ports", "--allow-net");
  }
  const servers = Array.from({ length: count }, () => builtin("node:net").createServer());
  try {
    return await Promise.all(servers.map((server) =>
      new Promise<number>((resolve, reject) => {
        server.on("error", reject).listen(0, "127.0.0.1", () =>
          resolve((server.address() as { port: number }).port));
      })
    ));
  } finally {
    await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  }
}
