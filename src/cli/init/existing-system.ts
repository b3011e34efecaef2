// What `aver init --command` writes: a first scenario that any web application can pass.
import { type Choices, importDomain, importSuite, specifier } from "./templates.ts";

export function serverSource(options: string): string {
  return `import { server } from "@aver/aver/protocols/server";

// Aver gives it a free port in PORT, and stops it with all that it started.
export const application = server({
  ${options}
  // One instance serves scenario after scenario. Empty it in between, or set per: "scenario".
  // reset: ({ baseUrl }) => fetch(\`\${baseUrl}/reset\`, { method: "POST" }),
});
`;
}

export function domainSource({ names }: Choices): string {
  return `import { defineDomain, query } from "@aver/aver";
import * as z from "zod";

// What the system does, in its users' words. Add its actions, queries and assertions.
export const ${names.variable("domain")} = defineDomain({
  name: ${JSON.stringify(names.domain)},
  queries: {
    statusOf: query({ schema: z.object({ path: z.string() }), returns: z.int() }),
  },
});
`;
}

export function specSource(choices: Choices): string {
  const { expectFrom } = choices;
  const library = expectFrom
    ? `import { expect } from "${expectFrom}";`
    : `import assert from "node:assert/strict";`;
  return `${library}
${importSuite(choices)}

test("the application answers", async ({ query }) => {
  const status = await query.statusOf({ path: "/" });
  ${
    expectFrom
      ? "expect(status).toBeLessThan(500);"
      : "assert.ok(status < 500, `It answered with ${status}.`);"
  }
});
`;
}

export function adapterSource(choices: Choices, blank: boolean): string {
  const { names, protocol } = choices;
  const [options, handler] = protocol === "http"
    ? ["", "async (api, { path }) => (await api.get(path)).status"]
    : [`, pageErrors: "fail"`, "async (page, { path }) => (await page.goto(path))!.status()"];
  return `import { adapt } from "@aver/aver";
import { ${protocol} } from "@aver/aver/protocols/${protocol}";
${importDomain(choices)}
import { application } from "${specifier(choices, "./server")}";

export const ${names.variable(protocol)} = adapt(${names.variable("domain")}, {
  protocol: ${protocol}({ server: application${options} }),
  ${
    blank
      ? "actions: {},\n  queries: {},\n  assertions: {},"
      : `queries: {\n    statusOf: ${handler},\n  },`
  }
});
`;
}
