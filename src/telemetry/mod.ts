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
} from "./contract.ts";
export { createInMemoryCollector } from "./in-memory.ts";
export { createOtlpReceiver, type OtlpReceiver, type OtlpReceiverOptions } from "./receiver.ts";
export {
  type ContractReport,
  type ContractViolation,
  type EntryResult,
  type ExportedSpan,
  type ExportedTrace,
  verifyContract,
} from "./verify-contract.ts";
