import { Buffer } from "node:buffer";
import { resolve } from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { shortPath, toPath } from "../../src/host/paths.ts";
import { shared } from "../../src/host/shared.ts";
import { messageOf } from "../../src/scenario/errors.ts";
import { literalPattern } from "../../src/text/escape.ts";
import { show } from "../../src/text/show.ts";
import { bundle } from "./bundlers.ts";

/** The imports that a page is given in spite of their names, with what each is of the page's own. */
export const PROVIDED: Readonly<Record<string, "loose" | "strict">> = {
  "node:assert": "loose",
  "node:assert/strict": "strict",
  "assert": "loose",
  "assert/strict": "strict",
};

const SOURCE_MAP = "//# sourceMappingURL=data:";

/** A module, bundled for a page. */
export class Script {
  readonly code: string;
  readonly #map: TraceMap;

  constructor(bundled: string) {
    const at = bundled.lastIndexOf(SOURCE_MAP);
    this.code = bundled.slice(0, at);
    this.#map = new TraceMap(
      Buffer.from(/base64,(\S+)/.exec(bundled.slice(at))![1]!, "base64").toString(),
    );
  }

  /** The user's file, line and column for a place in the bundle, as a stack has them. */
  sourceOf(line: number, column: number): string | undefined {
    const place = originalPositionFor(this.#map, { line, column: column - 1 });
    return place.source === null
      ? undefined
      : `${pathOf(place.source)}:${place.line}:${place.column + 1}`;
  }

  /** Says, for each import that the bundler left and no page can load, who wants it. */
  foreignImports(): string[] {
    const { sources, sourcesContent } = this.#map;
    const left = [
      ...this.code.matchAll(/^(?:import|export)\s(?:[^"'`;()]*?\bfrom\s*)?"([^"]+)";?$/gm),
    ].map(([, name]) => name!);
    return [...new Set(left)].filter((name) => !Object.hasOwn(PROVIDED, name)).map((name) => {
      const imports = new RegExp(`(from|import)\\s*["']${literalPattern(name)}["']`);
      const importer = sources.findLast((_, at) => imports.test(sourcesContent?.[at] ?? ""));
      return `${importer ? shortPath(pathOf(importer)) : "It"} imports ${
        show(name)
      }, which no browser has.`;
    });
  }
}

function pathOf(source: string): string {
  return toPath(/^\w{2,}:/.test(source) ? source : resolve(source));
}

const scripts = shared("browser-scripts", () => new Map<string, Promise<Script>>());

/** A module's bundle, which is built once. */
export function scriptOf(url: string): Promise<Script> {
  if (!scripts.has(url)) scripts.set(url, build(url));
  return scripts.get(url)!;
}

async function build(url: string): Promise<Script> {
  const refuse = (reason: string) =>
    new Error(`${shortPath(url)} cannot run in a browser. ${reason}`);
  const script = new Script(
    await bundle(url).catch((error) => Promise.reject(refuse(messageOf(error)))),
  );
  const foreign = script.foreignImports();
  if (foreign.length > 0) throw refuse(foreign.join(" "));
  return script;
}
