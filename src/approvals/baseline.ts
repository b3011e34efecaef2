import { folderOf } from "../host/paths.ts";
import { portableName } from "../text/file-name.ts";

/** The folder, beside a spec file, that holds its baselines. */
export const APPROVALS = "__approvals__";

/** What sets one baseline apart from all others. */
export interface Address {
  /** The spec file. */
  readonly file: string;
  /** The test's groups and name, joined by spaces. */
  readonly test: string;
  /** Its name without its groups, where that is known. */
  readonly ownName?: string;
  readonly name: string;
  /** Which of the test's unnamed approvals this is, from 1. */
  readonly ordinal: number;
  readonly extension: string;
  /** Whether the value is a number, a boolean or `null`, which Aver for Node stores as text. */
  readonly scalar?: boolean;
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
