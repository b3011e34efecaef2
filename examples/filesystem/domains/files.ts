import { action, defineDomain, query } from "@aver/aver";
import * as z from "zod";

// A few fixed names, so that steps meet each other's files and nothing can leave the folder.
const path = z.enum(["a", "b", "c", "a/a", "a/b", "b/a", "b/b", "a/a/a"]);
const one = z.object({ path });
const two = z.object({ from: path, to: path });
const text = one.extend({ text: z.string().max(8) });

const refusals = [
  "EEXIST",
  "EINVAL",
  "EISDIR",
  "ELOOP",
  "ENOENT",
  "ENOTDIR",
  "ENOTEMPTY",
  "EPERM",
] as const;

export const files = defineDomain({
  name: "files",
  actions: {
    mkdir: action({ schema: one.extend({ recursive: z.boolean().optional() }), refusals }),
    write: action({ schema: text, refusals }),
    append: action({ schema: text, refusals }),
    truncate: action({ schema: one.extend({ length: z.int().min(0).max(16) }), refusals }),
    copy: action({ schema: two, refusals }),
    rename: action({ schema: two, refusals }),
    link: action({ schema: two, refusals }),
    unlink: action({ schema: one, refusals }),
    rmdir: action({ schema: one, refusals }),
  },
  queries: {
    read: query({ schema: one, returns: z.string(), refusals }),
    tree: query({ returns: z.record(z.string(), z.string()) }),
  },
});
