import { adapt } from "@aver/aver";
import { http, type HttpApi } from "@aver/aver/protocols/http";
import { flows } from "../domains/flows.ts";
import { nodeRed } from "./server.ts";

type Tab = { id: string; type: string; label: string; disabled?: boolean };

async function tabs(api: HttpApi): Promise<Tab[]> {
  return (await api.get("/flows").json<Tab[]>()).filter(({ type }) => type === "tab");
}

async function change(api: HttpApi, name: string, changes: Partial<Tab>): Promise<void> {
  const { id } = (await tabs(api)).find(({ label }) => label === name)!;
  const flow = await api.get(`/flow/${id}`).json();
  await api.put(`/flow/${id}`, { nodes: [], ...flow, ...changes }).orThrow();
}

export const api = adapt(flows, {
  protocol: http({ server: nodeRed }),
  async signIn(api, username) {
    const grant = {
      client_id: "node-red-admin",
      grant_type: "password",
      scope: username === "editor" ? "*" : "read",
    };
    const login = await api.post("/auth/token", {
      ...grant,
      username,
      password: `${username}-password`,
    }).json();
    api.headers.set("authorization", `Bearer ${login.access_token}`);
  },
  reuseSignIn: true,
  refusalOf: { 401: "forbidden" },
  actions: {
    addFlow: (api, { name }) => api.post("/flow", { label: name, nodes: [] }).orThrow(),
    renameFlow: (api, { name, to }) => change(api, name, { label: to }),
    disableFlow: (api, { name }) => change(api, name, { disabled: true }),
  },
  queries: {
    deployed: async (api) =>
      (await tabs(api)).map(({ label, disabled }) => ({ name: label, enabled: !disabled })),
  },
});
