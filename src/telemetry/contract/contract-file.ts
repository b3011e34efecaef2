import * as z from "zod";
import { readBytes } from "../../host/read.ts";
import { decodeText } from "../../text/decode.ts";
import { portableName } from "../../text/file-name.ts";
import { UserError } from "../../text/user-error.ts";
import { shaped } from "../otlp/json.ts";
import { type Contract, CONTRACT_VERSION, type Literal } from "./extract.ts";
import { readJson } from "./json-file.ts";
import { newerContract } from "./verify.ts";

/** How the name of a contract's file ends. */
export const CONTRACT_ENDING = ".contract.json";

const literal: z.ZodType<Literal> = z.union([
  z.string(),
  z.number(),
  z.boolean(),
  z.array(z.lazy(() => literal)),
]);

const attributes = z.record(
  z.string(),
  z.discriminatedUnion("kind", [
    z.strictObject({ kind: z.literal("literal"), value: literal }),
    z.strictObject({ kind: z.literal("correlated"), symbol: z.string() }),
  ]),
);

const spans = z.array(
  z.strictObject({ name: z.string(), attributes, parentName: z.string().optional() }),
);

const contract = z.strictObject({
  version: z.literal([1, CONTRACT_VERSION]),
  domain: z.string(),
  entries: z.array(z.strictObject({ testName: z.string(), spans: spans.min(1) })),
});

/** The layout of Aver for Node, which has a file for each entry. */
const entryFile = z.object({
  version: z.literal(1),
  domain: z.string(),
  entry: z.strictObject({ testName: z.string(), spans }),
}).transform(({ version, domain, entry }) => ({ version, domain, entries: [entry] }));

/** The name of a domain's contract file. */
export function contractFileName(domain: string): string {
  return portableName(domain) + CONTRACT_ENDING;
}

/** Reads a contract's file, of either layout. */
export function readContract(path: string): Contract {
  const text = decodeText(readBytes(path));
  if (text === undefined) throw new UserError(`${path} is not UTF-8 or UTF-16 text.`);
  // Parsed again as it is: the exact parser would turn a long literal into a string.
  return readJson(text, path, 1, () => {
    const json = JSON.parse(text);
    if (json?.version > CONTRACT_VERSION) {
      throw new UserError(`${path}: ${newerContract(json.version)}`);
    }
    return shaped<Contract>(json?.entry === undefined ? contract : entryFile, json);
  });
}
