import { server } from "@aver/aver/protocols/server";

const headers = { authorization: "Bearer housekeeping", "content-type": "application/json" };

export const nodeRed = server({
  command: ({ dir }) => ["node", "node_modules/node-red/red.js", "-s", "settings.js", "-u", dir],
  cwd: new URL("../app", import.meta.url),
  reset: ({ baseUrl }) => fetch(`${baseUrl}/flows`, { method: "POST", headers, body: "[]" }),
});
