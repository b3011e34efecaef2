import { envFlag } from "../../host/runtime.ts";
import { shared } from "../../host/shared.ts";
import { RecordWriter } from "../../record/writer.ts";
import { type Invocation, readInvocation } from "../config/invocation.ts";

interface Journal {
  readonly invocation?: Invocation;
  readonly writer?: RecordWriter;
  readonly warned: Set<string>;
}

/** Where this process records what any test may do, a plain one too. A bare runner has no writer. */
export function journal(): Journal {
  return shared("journal", () => {
    const invocation = readInvocation();
    const record = invocation?.record;
    return { invocation, writer: record ? new RecordWriter(record) : undefined, warned: new Set() };
  });
}

/** Has the summary and the reports carry a warning or, where there are none, prints it. */
export function warn(message: string): void {
  const { writer, warned } = journal();
  if (warned.has(message)) return;
  warned.add(message);
  if (writer) writer.write({ type: "warning", message });
  else console.warn(`Warning: ${message}`);
}

/** The warning for a run that approves all it receives, where nobody is there to look. */
export function blindApproval(): string | undefined {
  return envFlag("CI") && envFlag("AVER_APPROVE")
    ? "NO BASELINE WAS CHECKED. AVER_APPROVE is set in CI, so each approval takes whatever it " +
      "receives. Unset it, unless this job is there to renew the baselines."
    : undefined;
}
