import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";
import process from "node:process";
import { freePorts } from "../../src/host/ports.ts";
import { test } from "../support/harness.ts";

test("free ports are distinct, and none that the system hands out or that is taken", async () => {
  const ports = (await Promise.all([freePorts(3), freePorts(3)])).flat();
  assert.equal(new Set(ports).size, 6);
  if (process.platform !== "linux") return;
  assert.ok(ports.every((port) => port >= 20_000 && port < 30_000));

  const [last] = await freePorts(1);
  const taken = 20_000 + (last + 1) % 10_000;
  // An error means that another process has it, which does as well.
  const holder = createServer().listen(taken, "127.0.0.1");
  await once(holder, "listening").catch(() => {});
  const [found] = await freePorts(1);
  await new Promise((resolve) => holder.close(resolve));
  assert.notEqual(found, taken);
});
