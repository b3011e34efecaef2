import type { StepCategory } from "../domain/trace.ts";
import { colourless, oneLine } from "../text/escape.ts";
import type { Masker } from "../text/mask.ts";
import { show } from "../text/show.ts";
import type { Step } from "./step.ts";

/** A step as a story and the run record have it: as bounded text, with no secret. */
export interface ToldStep {
  readonly category: StepCategory;
  readonly name: string;
  /** Present where the scenario has several domains. */
  readonly domain?: string;
  readonly actor?: string;
  /** The protocol that served it, where that is not the scenario's own. */
  readonly via?: string;
  readonly payload?: string;
  readonly result?: string;
  /** Present where it did not pass. */
  readonly status?: "fail" | "unfinished";
  /** Present where a default called it: how many defaults are around it. */
  readonly depth?: number;
  /** The reason for which the system refused it, where that is known. */
  readonly reason?: string;
  /** Present where it passed by being refused: the refusal's message. */
  readonly refusal?: string;
}

const REFUSAL_LENGTH = 120;

/** Puts a step into words. */
export function tell({ entry, ending }: Step, masker: Masker, withDomain: boolean): ToldStep {
  const { payload, refusal } = entry;
  return {
    category: entry.category!,
    name: entry.name,
    domain: withDomain ? entry.domainName : undefined,
    actor: entry.actor,
    via: entry.via,
    payload: payload === undefined ? undefined : show(masker.value(payload)),
    result: "result" in entry ? show(masker.value(entry.result)) : undefined,
    status: entry.status === "pass" ? undefined : entry.endAt === undefined ? "unfinished" : "fail",
    depth: entry.depth,
    reason: ending?.kind === "refused" ? ending.reason : undefined,
    refusal: refusal &&
      oneLine(masker.echoes(colourless(refusal.message)).trim().slice(0, REFUSAL_LENGTH)),
  };
}

/** A step as a line of a story: `✓ Given addBook({ title: "Emma" })`. `width` lines up the names. */
export function storyLine(step: ToldStep, width = 0): string {
  const { status, category, domain, name, payload = "", result, depth = 0, reason, refusal } = step;
  const mark = status === undefined ? "✓" : status === "fail" ? "✗" : "…";
  const word = (category[0]!.toUpperCase() + category.slice(1)).padEnd(width);
  const actor = step.actor && !depth ? `${oneLine(step.actor)}: ` : "";
  const via = step.via ? ` (via ${oneLine(step.via)})` : "";
  const end = reason ?? refusal;
  const outcome = result !== undefined
    ? ` → ${result}`
    : end === undefined
    ? ""
    : ` → refused: ${oneLine(end)}`;
  return `${"  ".repeat(depth)}${mark} ${word} ${actor}${
    domain ? `${domain}.` : ""
  }${name}(${payload})${outcome}${via}`;
}
