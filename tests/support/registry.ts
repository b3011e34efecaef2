import { Hono } from "hono";
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { serve } from "../../src/host/serve.ts";

/** A stand-in for JSR that receives one `deno publish` into `folder`, and serves it back. */
export function startRegistry(folder) {
  const read = (path) => readFileSync(join(folder, path));
  const config = () => JSON.parse(read("deno.json"));
  const describe = (path) => ({
    size: read(path).length,
    checksum: `sha256-${createHash("sha256").update(read(path)).digest("hex")}`,
  });
  const app = new Hono()
    .get("/api/scopes/aver/packages/aver", (c) => c.json({ scope: "aver", name: "aver" }))
    .post("/api/scopes/aver/packages/aver/versions/:version", async (c) => {
      mkdirSync(folder, { recursive: true });
      execFileSync("tar", ["xz", "-C", folder], { input: Buffer.from(await c.req.arrayBuffer()) });
      return c.json({ id: "1", status: "success", error: null });
    })
    .get("/@aver/aver/meta.json", (c) => c.json({ versions: { [config().version]: {} } }))
    .get("/@aver/aver/:file{[^/]+_meta.json}", (c) => {
      const paths = readdirSync(folder, { recursive: true })
        .filter((path) => statSync(join(folder, path)).isFile());
      const manifest = Object.fromEntries(paths.map((path) => [`/${path}`, describe(path)]));
      return c.json({ manifest, exports: config().exports });
    })
    .get("/@aver/aver/:version/:path{.+}", (c) => c.body(read(c.req.param("path"))));
  return serve(app.fetch, "127.0.0.1", 0);
}
