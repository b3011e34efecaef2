import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import process from "node:process";
import { captureCallSite, errorAt } from "../scenario/call-site.ts";
import { getTestContext, running } from "../suite/run/test-context.ts";
import { aBoolean, aCount, aName, between, checkOptions, someNames } from "../text/options.ts";
import { show } from "../text/show.ts";
import { findOwner, type OwnerOptions } from "./owner.ts";
import { settle } from "./settle.ts";
import { readIfThere } from "./store.ts";
import { verify } from "./verify.ts";

/** The options of `approve.visual`. */
export interface VisualOptions extends OwnerOptions {
  /** The name of the picture's file. */
  readonly name: string;
  /** One of the protocol's named regions. The default is the full page. */
  readonly region?: string;
  /** How far a pixel's colour may change, from 0 to 1 (black against white). The default is 0.01. */
  readonly threshold?: number;
  /** How many pixels may change by more than that. The default is 0. */
  readonly maxDiffPixels?: number;
  /** Parts to cover before the picture is taken: names of regions, or CSS selectors. */
  readonly mask?: readonly string[];
  /** Keeps one baseline for each operating system. */
  readonly perPlatform?: boolean;
  /** Keeps one baseline for each adapter. */
  readonly perAdapter?: boolean;
}

const RULES = {
  name: aName,
  filePath: aName,
  testName: aName,
  region: aName,
  threshold: between(0, 1),
  maxDiffPixels: aCount,
  mask: someNames,
  perPlatform: aBoolean,
  perAdapter: aBoolean,
};

/** Compares a screenshot with its baseline. */
export function visual(nameOrOptions: string | VisualOptions): Promise<void> {
  const site = captureCallSite(visual);
  if (running()?.rehearsal) return Promise.resolve();
  const options = typeof nameOrOptions === "string" ? { name: nameOrOptions } : nameOrOptions;
  const context = getTestContext();
  const screenshotter = context?.extensions?.screenshotter;
  if (!screenshotter) {
    const lack = context
      ? `protocol ${
        show(context.protocolName)
      } has none. Call it from that adapter's handler, or give the scenario { adapters: ["playwright"] }`
      : "no scenario is running";
    return Promise.reject(
      errorAt(site, `approve.visual() needs a protocol with a screenshotter, and ${lack}.`),
    );
  }
  const named = (key: keyof OwnerOptions) => aName[1](options?.[key]) ? options[key] : undefined;
  const owner = findOwner({ filePath: named("filePath"), testName: named("testName") });
  return settle("approve.visual()", owner, site, async () => {
    checkOptions("approve.visual()", options, RULES, ["name"]);
    const { name, region, mask, perAdapter, threshold = 0.01, maxDiffPixels = 0 } = options;
    const folder = mkdtempSync(`${tmpdir()}/aver-`);
    try {
      await screenshotter.capture(`${folder}/screenshot.png`, { region, ...mask && { mask } });
      const picture = readIfThere(`${folder}/screenshot.png`);
      if (!picture) throw new Error("The protocol's screenshotter wrote no file.");
      const { imageCandidate } = await import("./image.ts");
      const platform = options.perPlatform ? process.platform : undefined;
      const address = { ...owner, name, ordinal: 1, extension: "png", perAdapter, platform };
      return verify(owner, address, imageCandidate(picture, { threshold, maxDiffPixels }));
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  });
}
