import assert from "node:assert/strict";
import * as z from "zod";
import { action, adapt, assertion, defineDomain, query, unit } from "../../mod.ts";
import { canonical } from "../../src/explore/play/canonical.ts";
import { passesOn, run } from "../support/explore.ts";
import { errorOf, includes, test } from "../support/harness.ts";

const notes = defineDomain({
  name: "notes",
  actions: {
    write: action({ schema: z.object({ text: z.string().min(1) }) }),
    pin: action({ schema: z.object({ id: z.uuid() }) }),
    wipe: action(),
    send: action(),
  },
  queries: { all: query() },
  assertions: { pinsAtMost: assertion() },
});

function notebook(name, { limit = 9, protocol, stamp } = {}) {
  return adapt(notes, {
    protocol: { ...unit(() => []), name, ...protocol },
    actions: {
      write: (all, { text }) =>
        all.push({ id: crypto.randomUUID(), text, pinned: false, stamp: stamp?.() }),
      pin(all, { id }) {
        assert.ok(all.filter(({ pinned }) => pinned).length < limit, "too many pins");
        (all.find((note) => note.id === id) ?? assert.fail("no such note")).pinned = true;
      },
      wipe: (all) => all.length = 0,
      send: (_all, { to }) => to,
    },
    queries: { all: (all) => all },
    assertions: {
      pinsAtMost: (all, n) => assert.ok(all.filter(({ pinned }) => pinned).length <= n, "too many"),
    },
  });
}

const normalize = { all: (all) => all.map(({ id: _id, ...note }) => note) };

test("agreement says how much was checked, and what was left out", async () => {
  const { failure, effort, warnings } = await run([notebook("a"), notebook("b")], { normalize });
  assert.equal(failure, undefined);
  includes(
    effort.join("\n"),
    "Sequences played: a 40, b 40",
    /write \d+\/\d+, pin [1-9]\d*\/\d+, wipe \d+\/\d+, all /,
  );
  assert.equal(warnings.length, 1);
  includes(warnings[0], `Left out for having no schema: "send".`, "z.void()");
});

test("each adapter is given its own ids, in the search and in the pasted scenario", async () => {
  const adapters = [notebook("a", { limit: 1 }), notebook("b")];
  const { failure } = await run(adapters, { normalize, runs: 300 });
  includes(
    failure,
    `"a" and "b" disagree after 4 steps`,
    /a {2}refused: too many pins\n +b {2}accepted/,
    "pin({ id: Object(result1)[0].id })",
    "Seed: 1\nReplay: again 1",
  );
  assert.deepEqual([await passesOn(adapters[0], failure), await passesOn(adapters[1], failure)], [
    true,
    false,
  ]);
});

test("an adapter that differs from itself is nondeterministic", async () => {
  const { finding, failure } = await run([notebook("a"), notebook("b")]);
  assert.equal(finding, `Adapter "a" is nondeterministic: it disagrees with itself after 2 steps.`);
  includes(failure, `"normalize"`);
  const drifting = await run([
    notebook("a", { stamp: () => 0 }),
    notebook("b", { stamp: Math.random }),
  ], { normalize });
  includes(drifting.finding, `Adapter "b" is nondeterministic`);
});

test("an invariant makes one adapter enough", async () => {
  const adapter = notebook("a");
  const { failure } = await run([adapter], {
    runs: 300,
    invariants: { "one pin": ({ then }) => then.pinsAtMost(1) },
  });
  includes(failure, `the invariant "one pin" breaks after 5 steps`, "await then.pinsAtMost(1);");
  assert.equal(await passesOn(adapter, failure), false);
  includes(
    (await run([adapter], { invariants: [async ({ query }) => (await query.all()).length < 2] }))
      .failure,
    "after 2 steps",
    "It returned false.",
  );
});

test("it fails where there was nothing to compare, and warns of what was never accepted", async () => {
  const pair = [notebook("a"), notebook("b")];
  includes((await run([pair[0]])).failure, "needs two adapters");
  includes((await run(pair, { actions: [] })).failure, "no action");
  includes((await run(pair, { actions: ["pin"] })).failure, "no action was ever accepted");
  includes(
    (await run(pair, { actions: ["write"], queries: [] })).failure,
    "no query gave an answer",
  );
  const { failure, warnings } = await run(pair, { actions: ["write", "pin"], queries: [] });
  assert.equal(failure, undefined);
  includes(warnings[0], `Never accepted, so only refusals were compared: "pin"`);
});

test("a protocol's failure, and a mistake in the options, are errors", async () => {
  const pair = [notebook("a"), notebook("b")];
  const broken = notebook("b", { protocol: { setup: () => assert.fail("port taken") } });
  includes(
    (await errorOf(() => run([pair[0], broken]))).message,
    "port taken",
    `on adapter "b" in its protocol's setup(). This is no finding.`,
  );
  await assert.rejects(run(pair, { actions: ["wirte"] }), /Did you mean "write"/);
  await assert.rejects(
    run(pair, { actions: ["send"] }),
    /Cannot explore "send": a handler takes a payload/,
  );
  await assert.rejects(run(pair, { generators: { sned: [] } }), /Unknown operation "sned"/);
  await assert.rejects(run(pair, { normalize: { all() {} } }), /"normalize" returned nothing/);
  await assert.rejects(
    run(pair, { normalize: (all) => Promise.resolve(all) }),
    /"normalize" is async/,
  );
  await assert.rejects(
    run(pair, { normalize: () => assert.fail() }),
    /"normalize" threw that for a result of "all"/,
  );
});

test("results agree across classes and key order, and not across types", () => {
  class Point {
    y = 2;
    x = 1;
  }
  assert.equal(canonical([new Point()]), canonical([{ x: 1, y: 2, z: undefined }]));
  const unlike = [
    1,
    "1",
    1n,
    [1],
    new Set([1]),
    new Map([[1, 1]]),
    new Date(1),
    new Date(1).toJSON(),
    null,
    undefined,
    {},
    [],
  ];
  assert.equal(new Set(unlike.map((value) => canonical(value))).size, unlike.length);
});

/** Notes behind a login, so that most new values are refused for a reason that is not their own. */
function guarded(
  name,
  { keep = (text) => text, list = (ctx) => ctx.notes, marker = query() } = {},
) {
  const domain = defineDomain({
    name: "guarded",
    actions: {
      register: action({ schema: z.object({ user: z.string(), password: z.string().min(8) }) }),
      login: action({ schema: z.object({ user: z.string(), password: z.string().min(8) }) }),
      add: action({ schema: z.object({ title: z.string().min(1).max(100) }) }),
      remove: action({ schema: z.object({ id: z.string() }) }),
    },
    queries: { all: marker },
  });
  return adapt(domain, {
    protocol: { ...unit(() => ({ users: new Map(), notes: [] })), name },
    actions: {
      register: ({ users }, { user, password }) => users.set(user, password),
      login(ctx, { user, password }) {
        assert.ok(ctx.users.get(user) === password, "wrong password");
        ctx.user = user;
      },
      add(ctx, { title }) {
        assert.ok(ctx.user !== undefined, "log in");
        ctx.notes.push({ id: crypto.randomUUID(), title: keep(title) });
      },
      remove({ notes }, { id }) {
        assert.ok(notes.some((note) => note.id === id), "no such note");
        notes.splice(notes.findIndex((note) => note.id === id), 1);
      },
    },
    queries: { all: list },
  });
}

const withoutIds = { all: (all) => all.map(({ title }) => title) };

test("a hidden id that comes back in another field is no difference", async () => {
  for (let seed = 1; seed <= 12; seed++) {
    const { failure } = await run([guarded("a"), guarded("b")], {
      seed,
      runs: 30,
      normalize: withoutIds,
    });
    assert.equal(failure, undefined);
  }
});

test("the longest value is tried behind a login", async () => {
  for (let seed = 1; seed <= 5; seed++) {
    const adapters = [guarded("a"), guarded("b", { keep: (text) => text.slice(0, 99) })];
    const { finding } = await run(adapters, { seed, runs: 150, normalize: withoutIds });
    includes(finding, "disagree after 4 steps");
  }
});

test("an exploration that has to leave out every query fails, and says how to keep one", async () => {
  const list = (ctx, _unused) => ctx.notes.length;
  const pair = (marker) => [guarded("a", { list, marker }), guarded("b", { list, marker })];
  includes((await run(pair())).failure, "every query was left out");
  assert.equal((await run(pair(), { queries: [] })).failure, undefined);
  const { effort, failure } = await run(pair(query({ schema: z.void() })));
  assert.equal(failure, undefined);
  includes(effort.join(), /all [1-9]/);
});
