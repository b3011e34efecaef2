import { folderOf } from "../host/paths.ts";
import { kebab, portableName } from "../text/file-name.ts";

/** The folder, beside a spec file, that holds its baselines. */
export const APPROVALS = "__approvals__";

/** What sets one baseline apart from all others. */
export interface Address {
  /** The spec file. */
  readonly file: string;
  /** The test's groups and name, joined by spaces. */
  readonly test: string;
  readonly name: string;
  /** Which of the test's unnamed approvals this is, from 1. */
  readonly ordinal: number;
  readonly extension: string;
  /** The protocol that the test runs on, if it is a scenario. */
  readonly protocol?: string;
  readonly perAdapter?: boolean;
  readonly platform?: string;
}

/** Where a baseline is stored. No portable name has a `.`, `@` or `+`, so no two parts run together. */
export function baselinePath(address: Address): string {
  const { file, test, name, ordinal, extension, protocol, perAdapter, platform } = address;
  const stem = portableName(name) + (ordinal > 1 ? `.${ordinal}` : "") +
    (perAdapter && protocol ? `@${portableName(protocol)}` : "") + (platform ? `+${platform}` : "");
  return `${folderOf(file)}/${APPROVALS}/${portableName(test)}/${stem}.approved.${extension}`;
}

/** Where Aver for Node may have stored it: under names with other characters turned into `-`. */
export function legacyPaths(address: Address): string[] {
  const { file, test, name, ordinal, extension, protocol, perAdapter, platform } = address;
  if (ordinal > 1 || platform) return [];
  const tests = [
    ...perAdapter && protocol ? [] : [test],
    ...protocol ? [`${test} [${protocol}]`] : [],
  ];
  const slugs = [
    kebab,
    (text: string) => text.toLowerCase().replace(/[^a-z\d]+/g, "-"),
    (text: string) => text.toLowerCase().replace(/[^a-z\d]/g, "-"),
  ];
  return tests.flatMap((one) =>
    slugs.filter((slug) => slug(one) && slug(name) && slug(one).length < 256)
      .map((slug) =>
        `${folderOf(file)}/${APPROVALS}/${slug(one)}/${slug(name)}.approved.${extension}`
      )
  );
}

const ROLE = /\.(approved|received|diff)\.([^/]+)$/;

/** Whether a file is a baseline, what a test received in its place, or the difference. */
export function roleOf(path: string): string | undefined {
  return ROLE.exec(path)?.[1];
}

/** The three files that belong together, from any one of them but a diff. */
export function filesOf(path: string): Record<"approved" | "received" | "diff", string> {
  const { index, 2: ending } = ROLE.exec(path)!;
  const stem = path.slice(0, index);
  return {
    approved: `${stem}.approved.${ending}`,
    received: `${stem}.received.${ending}`,
    diff: `${stem}.diff.${ending}${ending === "png" || ending === "txt" ? "" : ".txt"}`,
  };
}

/** A baseline's path with no platform in it. */
export function anyPlatform(path: string): string {
  return path.replace(/\+\w+(?=\.approved\.[^/]+$)/, "+");
}
