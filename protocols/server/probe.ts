import { connect } from "node:net";

const PATIENCE_MS = 5000;

/**
 * Connects to a port and, given a path, asks for it. It gives the status, `true` for a bare
 * connection, or nothing. It uses a socket, because `fetch` may be stubbed or sent to a proxy.
 */
export function probe(baseUrl: string, path?: string): Promise<number | true | undefined> {
  const { host, hostname, port, pathname, search } = new URL(baseUrl + (path ?? ""));
  return new Promise((resolve) => {
    let answer: number | true | undefined;
    let text = "";
    const socket = connect(Number(port), hostname.replace(/^\[|\]$/g, ""), () => {
      if (path !== undefined) {
        return socket.write(
          `GET ${pathname}${search} HTTP/1.1\r\nHost: ${host}\r\nAccept: */*\r\nConnection: close\r\n\r\n`,
        );
      }
      answer = true;
      socket.destroy();
    });
    socket.setTimeout(PATIENCE_MS, () => socket.destroy()).on("error", () => {}).on(
      "close",
      () => resolve(answer),
    );
    socket.on("data", (chunk) => {
      const status = /^HTTP\/\S+ ([2-5]\d\d)/m.exec(text += chunk)?.[1];
      if (!status) return;
      answer = Number(status);
      socket.destroy();
    });
  });
}
