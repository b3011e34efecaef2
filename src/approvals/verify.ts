import type { TraceAttachment } from "../domain/trace.ts";
import { shortPath } from "../host/paths.ts";
import { envFlag, permits } from "../host/runtime.ts";
import { shared } from "../host/shared.ts";
import { writeAtomically } from "../host/write.ts";
import { blindApproval, journal, warn } from "../suite/run/journal.ts";
import { show } from "../text/show.ts";
import { type Address, baselinePath, filesOf } from "./baseline.ts";
import { adopt, nextCommands, note } from "./journal.ts";
import { legacyFiles } from "./legacy.ts";
import type { Owner } from "./owner.ts";
import { clearOwnPending, signPending } from "./pending.ts";
import { clearPending, readIfThere, remove } from "./store.ts";

/** How two contents differ. */
export interface Difference {
  /** What a failure says of it. */
  readonly summary: string;
  /** What to add where the baseline may be Aver for Node's, which would have let this pass. */
  readonly onlyHere?: string;
  /** The content of the `.diff` file. */
  readonly diff?: Uint8Array | string;
}

/** What a test received, as text or as a picture. */
export interface Candidate {
  readonly content: Uint8Array;
  /** What a failure shows of it where there is nothing to compare it with. */
  preview?(): string;
  /** How it differs from a stored content, or nothing where it matches. */
  differenceFrom(approved: Uint8Array): Difference | undefined;
}

/** Why an approval failed. */
export interface Mismatch {
  readonly message: string;
  readonly attachments: TraceAttachment[];
}

/** What this process has seen of one baseline. */
interface Claim {
  readonly owner: Owner;
  /** Whether its owner has it under Aver's own name. */
  readonly own: boolean;
  /** The content that it was last found, or made, to have. */
  settled?: {
    readonly content: Uint8Array;
    readonly by: Owner;
    readonly approving?: boolean;
    undo?(): void;
  };
  /** What was left in a `.received` file, and by whom. */
  pending?: { readonly content: Uint8Array; readonly by: Owner };
  /** Set once two contents were offered for it in one run. */
  disputed?: boolean;
}

const claims = shared("baselines", () => new Map<string, Claim>());

/**
 * Compares a candidate with its baseline or, where the user asked, makes it the baseline. `asText`
 * stands for it against a `.txt` file of Aver for Node's.
 */
export function verify(
  owner: Owner,
  address: Address,
  candidate: Candidate,
  asText: Candidate = candidate,
): Mismatch | undefined {
  const approving = envFlag("AVER_APPROVE") === true;
  const own = baselinePath(address);
  const stored = readIfThere(own);
  const older = stored || approving ? [] : legacyFiles(address).map((found) => {
    const claim = claims.get(found.path);
    return claim?.own && claim.owner.test !== owner.test
      ? { ...found, ownedBy: claim.owner.test }
      : found;
  });
  const legacy = older.find(({ ownedBy }) => ownedBy === undefined)?.path;
  const path = legacy ?? own;
  const claim = claims.get(path) ?? { owner, own: !legacy };
  claims.set(path, claim);
  if (claim.owner.file !== owner.file || claim.owner.test !== owner.test) {
    return contested(claim, owner, path, legacy !== undefined || !claim.own);
  }
  if (approving) return approveNow(claim, owner, own, stored, candidate);

  const approved = legacy ? readIfThere(legacy) : stored;
  const difference = approved &&
    (legacy?.endsWith(".txt") ? asText : candidate).differenceFrom(approved);
  note(owner, path, approved && !difference ? "matched" : "pending");
  if (approved && !difference) {
    // What another adapter received stays, for it is still to be reviewed.
    if (!claim.pending || claim.pending.by.protocol === owner.protocol) clearOwnPending(owner, own);
    claim.settled = { content: approved, by: owner };
    return undefined;
  }
  const rival = claim.pending?.by.protocol === owner.protocol ? undefined : claim.pending;
  const dispute = rival && candidate.differenceFrom(rival.content);
  if (dispute || (rival && claim.disputed)) {
    claim.disputed = true;
    clearPending(own);
    const cause = dispute
      ? `${disagreement(rival.by, owner)}\n\n${dispute.summary}`
      : "The adapters disagree.";
    return {
      message: `${approved ? "Baseline differs" : "Baseline missing"}: ${
        shortPath(own)
      }, and there is nothing to review. ${cause}`,
      attachments: [],
    };
  }
  claim.pending = { content: candidate.content, by: owner };
  signPending(owner, own);
  const matchedBy = claim.settled?.by.protocol;
  const lines = [
    approved
      ? `The approval differs from its baseline, ${shortPath(path)}`
      : `Baseline missing: ${shortPath(own)}`,
    difference?.summary ?? candidate.preview?.(),
    difference?.onlyHere && legacyFiles(address).some((one) => one.path === path) &&
    difference.onlyHere,
    !legacy && older[0] &&
    `Aver for Node would use ${shortPath(older[0].path)}, but that belongs to the test ${
      show(older[0].ownedBy)
    }.`,
    matchedBy !== undefined && matchedBy !== owner.protocol &&
    `Adapter ${show(matchedBy)} matches this baseline, so the adapters disagree.`,
    nextCommands(owner),
    !permits({ name: "env", variable: "AVER_APPROVE" }) && "Deno needs --allow-env for that.",
  ];
  return {
    message: lines.filter(Boolean).join("\n\n"),
    attachments: leavePending(own, approved && path, candidate, difference),
  };
}

function approveNow(
  claim: Claim,
  owner: Owner,
  path: string,
  stored: Uint8Array | undefined,
  candidate: Candidate,
): Mismatch | undefined {
  const warning = journal().invocation?.stagesBaselines ? undefined : blindApproval();
  if (warning) warn(warning);
  const { settled } = claim;
  const retried = settled?.by.run !== owner.run && settled?.by.protocol === owner.protocol &&
    owner.session !== undefined;
  if (settled?.approving && (claim.disputed || !retried)) {
    const difference = candidate.differenceFrom(settled.content);
    if (!difference) return undefined;
    claim.disputed = true;
    settled.undo?.();
    note(owner, path, "refused");
    const cause = settled.by.protocol === owner.protocol
      ? "It was offered two different values. Give each approval, and each test, its own name."
      : disagreement(settled.by, owner);
    return {
      message: `Nothing was approved for ${shortPath(path)}. ${cause}\n\n${difference.summary}`,
      attachments: [],
    };
  }
  const unchanged = stored !== undefined && !settled?.undo && !candidate.differenceFrom(stored);
  if (unchanged) note(owner, path, "matched");
  const undo = unchanged ? undefined : adopt(owner, path, candidate.content, stored);
  claim.settled = {
    content: unchanged ? stored : candidate.content,
    by: owner,
    approving: true,
    undo: settled?.undo ?? undo,
  };
  clearOwnPending(owner, path);
}

function disagreement(first: Owner, second: Owner): string {
  return `Adapters ${show(first.protocol)} (-) and ${
    show(second.protocol)
  } (+) disagree. If they are meant to, pass { perAdapter: true }.`;
}

function contested(claim: Claim, owner: Owner, path: string, legacy: boolean): Mismatch {
  claim.settled?.undo?.();
  note(owner, path, "refused");
  const who = ({ file, test }: Owner) => `${show(test)} in ${shortPath(file)}`;
  const advice = legacy ? `Run "aver approve" to give each its own.` : "Rename one of them.";
  return {
    message: `Two tests claim the baseline ${shortPath(path)}: ${who(claim.owner)} and ${
      who(owner)
    }. ${advice}`,
    attachments: [],
  };
}

function leavePending(
  own: string,
  approved: string | undefined,
  { content }: Candidate,
  difference?: Difference,
): TraceAttachment[] {
  const { received, diff } = filesOf(own);
  writeAtomically(received, content);
  if (difference?.diff) writeAtomically(diff, difference.diff);
  else remove(diff);
  const mime = own.endsWith(".png") ? "image/png" : "text/plain";
  return Object.entries({ approved, received, diff: difference?.diff && diff })
    .flatMap(([name, path]) => path ? { name, path, mime } : []);
}
