import assert from "node:assert/strict";
import * as z from "zod";
import { action, adapt, defineDomain, query, unit } from "../../mod.ts";
import { run } from "../support/explore.ts";
import { test } from "../support/harness.ts";

/** Two sound adapters that differ in their ids alone, with fields that an id could stray into. */
function boards(id, ...makers) {
  const domain = defineDomain({
    name: "board",
    actions: {
      post: action({ schema: z.object({ text: z.string() }) }),
      edit: action({ schema: z.object({ id, text: z.string() }) }),
      like: action({ schema: z.object({ id, n: z.int().min(1).max(5) }) }),
    },
    queries: { list: query() },
  });
  const find = (posts, id) => posts.find((post) => post.id === id) ?? assert.fail("no such post");
  return makers.map((newId, at) =>
    adapt(domain, {
      protocol: { ...unit(() => []), name: "ab"[at] },
      actions: {
        post: (posts, { text }) => posts.push({ id: newId(posts.length), text, likes: 0 }),
        edit: (posts, { id, text }) => find(posts, id).text = text,
        like: (posts, { id, n }) => find(posts, id).likes += n,
      },
      queries: { list: (posts) => posts },
    })
  );
}

const normalize = (posts) => posts.map(({ text, likes }) => `${text} ${likes}`).sort();
const uuid = () => crypto.randomUUID();

for (
  const [ids, adapters] of Object.entries({
    "random ids": boards(z.string(), uuid, uuid),
    "numbers from 1 and from 101": boards(z.int(), (n) => n + 1, (n) => n + 101),
    "numbers from 1 and from 2": boards(z.int(), (n) => n + 1, (n) => n + 2),
  })
) {
  test(`${ids} raise no alarm, wherever they stray`, async () => {
    for (let seed = 1; seed <= 10; seed++) {
      const { failure } = await run(adapters, { seed, runs: 30, normalize });
      assert.equal(failure, undefined);
    }
  });
}
