/**
 * Collectors for the spans that steps declare, and contracts that hold production to them.
 *
 * ```ts
 * import { createOtlpReceiver } from "@aver/aver/telemetry";
 *
 * const receiver = createOtlpReceiver();
 * const port = await receiver.start();
 * console.log(`OTEL_EXPORTER_OTLP_ENDPOINT=http://127.0.0.1:${port}`);
 * await receiver.stop();
 * ```
 *
 * @module
 */
export {
  type AttributeBinding,
  type Contract,
  type ContractEntry,
  extractContract,
  type ScenarioTrace,
  type SpanExpectation,
} from "./contract/extract.ts";
export { readContractFile, readContracts, writeContracts } from "./contract/stored.ts";
export type { ExportedSpan } from "./contract/exported-span.ts";
export { createInMemoryCollector } from "./collect/in-memory.ts";
export {
  createOtlpReceiver,
  type OtlpReceiver,
  type OtlpReceiverOptions,
} from "./collect/receiver.ts";
export {
  type ContractReport,
  type ContractViolation,
  type EntryResult,
  type ExportedTrace,
  verifyContract,
} from "./contract/verify.ts";
