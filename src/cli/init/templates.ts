import type { Names } from "./names.ts";

export const PROTOCOLS = ["unit", "http", "playwright"] as const;

/** What the user has chosen. */
export interface Choices {
  readonly names: Names;
  readonly protocol: (typeof PROTOCOLS)[number];
  readonly runner: string;
  /** The options of `server()`, as source, for a system that exists already. */
  readonly server?: string;
  /** The module that has `expect`, or nothing for `node:assert`. */
  readonly expectFrom?: string;
}

/** The path by which one of the project's files imports another. */
export function specifier({ runner }: Choices, path: string): string {
  return `${path}.${runner === "vitest" ? "js" : "ts"}`;
}

export function importDomain(choices: Choices): string {
  return `import { ${choices.names.variable("domain")} } from "${
    specifier(choices, `../domains/${choices.names.file}`)
  }";`;
}

export function domainSource({ names }: Choices): string {
  return `import { action, assertion, defineDomain, query } from "@aver/aver";
import * as z from "zod";

const item = z.object({ name: z.string().min(1) });

// What the system does, in its users' words. Replace these with your own.
export const ${names.variable("domain")} = defineDomain({
  name: ${JSON.stringify(names.domain)},
  actions: {
    addItem: action({ schema: item }),
  },
  queries: {
    itemCount: query({ returns: z.number() }),
  },
  assertions: {
    hasItem: assertion({ schema: item }),
  },
});
`;
}

/** The first lines of a spec file. */
export function importSuite(choices: Choices): string {
  const config = choices.runner === "deno"
    ? `// With this, a bare "deno test" needs no permission to find the adapters.\nimport "../aver.config.ts";\n`
    : "";
  return `import { suite } from "@aver/aver";
${importDomain(choices)}
${config}
const { test } = suite(${choices.names.variable("domain")});`;
}

export function specSource(choices: Choices): string {
  return `${importSuite(choices)}

test("an item that was added is there", async ({ given, when, then }) => {
  await given.addItem({ name: "first" });
  await when.addItem({ name: "second" });
  await then.hasItem({ name: "second" });
});
`;
}

/** The parts in which one protocol's adapter differs from another's. */
interface Variant {
  readonly imports: string;
  readonly standIn: string;
  readonly protocol: string;
  readonly ctx: string;
  readonly add: string;
  readonly read: string;
}

const VARIANTS: Record<Choices["protocol"], Variant> = {
  unit: {
    imports: `import { adapt, unit } from "@aver/aver";`,
    standIn: `// Stands in for your code.
class Store {
  items: string[] = [];
}`,
    protocol: "unit(() => new Store())",
    ctx: "store",
    add: "store.items.push(name);",
    read: "store.items",
  },
  http: {
    imports:
      `import { adapt } from "@aver/aver";\nimport { http } from "@aver/aver/protocols/http";`,
    standIn: `// Stands in for your app. Pass a Hono app, or use http({ baseUrl }).
function createApp() {
  const items: unknown[] = [];
  return async (request: Request) => {
    if (request.method === "POST") items.push(await request.json());
    return Response.json(items);
  };
}`,
    protocol: "http({ app: createApp })",
    ctx: "api",
    add: `await api.post("/items", name).orThrow();`,
    read: `await api.get("/items").json<string[]>()`,
  },
  playwright: {
    imports:
      `import { adapt, withFixture } from "@aver/aver";\nimport { playwright } from "@aver/aver/protocols/playwright";`,
    standIn: `// Stands in for your app. Use playwright({ baseUrl }) and page.goto("/").
const PAGE = \`<label>Name <input id="field"></label><ul id="list"></ul>
<button onclick="list.innerHTML += '<li>'; list.lastChild.append(field.value)">
Add</button>\`;`,
    protocol: `withFixture(playwright({ pageErrors: "fail" }), {
    afterSetup: (page) => page.setContent(PAGE),
  })`,
    ctx: "page",
    add: `await page.getByLabel("Name").fill(name);
      await page.getByRole("button", { name: "Add" }).click();`,
    read: `await page.getByRole("listitem").allTextContents()`,
  },
};

/** An adapter for the scaffolded domain or, with `blank`, one whose handlers are still to write. */
export function adapterSource(choices: Choices, blank: boolean): string {
  const { names, protocol, expectFrom } = choices;
  const { imports, standIn, ctx, add, read, ...variant } = VARIANTS[protocol];
  const method = protocol === "unit" ? "" : "async ";
  const library = expectFrom
    ? `import { expect } from "${expectFrom}";`
    : `import assert from "node:assert/strict";`;
  const handlers = `actions: {
    ${method}addItem(${ctx}, { name }) {
      ${add}
    },
  },
  queries: {
    ${method}itemCount(${ctx}) {
      const items = ${read};
      return items.length;
    },
  },
  assertions: {
    ${method}hasItem(${ctx}, { name }) {
      const items = ${read};
      ${
    expectFrom
      ? "expect(items).toContain(name);"
      : "assert.ok(items.includes(name), `${name} is not among: ${items}`);"
  }
    },
  },`;
  return `${imports}
${blank ? "" : `${library}\n`}${importDomain(choices)}

${standIn}

export const ${names.variable(protocol)} = adapt(${names.variable("domain")}, {
  protocol: ${variant.protocol},
  ${blank ? "actions: {},\n  queries: {},\n  assertions: {}," : handlers}
});
`;
}

/** The line that imports the adapter into the config. */
export function importAdapter(choices: Choices): string {
  const { names, protocol } = choices;
  return `import { ${names.variable(protocol)} } from "${
    specifier(choices, `./adapters/${names.file}.${protocol}`)
  }";`;
}

export function configSource(choices: Choices): string {
  return `import { defineConfig } from "@aver/aver";
${importAdapter(choices)}

export default defineConfig({
  adapters: [${choices.names.variable(choices.protocol)}],
});
`;
}
