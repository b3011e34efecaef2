import assert from "node:assert/strict";
import { action, assertion, defineDomain, query } from "@aver/aver";
import * as z from "zod";

const flow = z.object({ name: z.string().min(1) });
const refusals = ["forbidden"] as const;

export const flows = defineDomain({
  name: "flows",
  actors: ["editor", "viewer"],
  actions: {
    addFlow: action({ schema: flow, refusals }),
    renameFlow: action({ schema: flow.extend({ to: z.string().min(1) }), refusals }),
    disableFlow: action({ schema: flow, refusals }),
  },
  queries: { deployed: query({ returns: z.array(flow.extend({ enabled: z.boolean() })) }) },
  assertions: { runs: assertion({ schema: z.array(z.string()) }) },
}).withDefaults({
  assertions: {
    async runs({ query }, names) {
      const enabled = (await query.deployed()).filter((one) => one.enabled);
      assert.deepEqual(enabled.map((one) => one.name), names);
    },
  },
});
