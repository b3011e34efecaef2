import { Masker } from "../text/mask.ts";
import type { Session } from "./session.ts";

/** A masker that knows these secrets, and all that a scenario's steps and protocols have met. */
export function maskerOf(session: Session, known: readonly string[]): Masker {
  const masker = new Masker([...known, ...session.secrets]);
  for (const { entry } of session.steps) {
    masker.value(entry.payload);
    masker.value(entry.result);
  }
  return masker;
}
