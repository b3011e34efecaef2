import protobuf from "protobufjs";
import type { ResourceSpans } from "./spans.ts";

// The fields that Aver reads, under their numbers in OTLP. The decoder skips all others.
const { root } = protobuf.parse(`
  syntax = "proto3";
  message Request { repeated ResourceSpans resourceSpans = 1; }
  message ResourceSpans { repeated ScopeSpans scopeSpans = 2; }
  message ScopeSpans { repeated Span spans = 2; }
  message Span {
    bytes traceId = 1; bytes spanId = 2; bytes parentSpanId = 4; string name = 5;
    fixed64 startTimeUnixNano = 7; repeated KeyValue attributes = 9; repeated Link links = 13;
  }
  message Link { bytes traceId = 1; bytes spanId = 2; }
  message KeyValue { string key = 1; AnyValue value = 2; }
  message AnyValue {
    oneof value {
      string stringValue = 1; bool boolValue = 2; int64 intValue = 3; double doubleValue = 4;
      Values arrayValue = 5; Fields kvlistValue = 6; bytes bytesValue = 7;
    }
  }
  message Values { repeated AnyValue values = 1; }
  message Fields { repeated KeyValue values = 1; }
  message Status { int32 code = 1; string message = 2; }
`);

/** Decodes an `ExportTraceServiceRequest`. */
export function decodeRequest(bytes: Uint8Array): ResourceSpans[] {
  return (root.lookupType("Request").decode(bytes) as unknown as {
    resourceSpans: ResourceSpans[];
  })
    .resourceSpans;
}

/** Encodes a `google.rpc.Status`. */
export function encodeStatus(status: { code: number; message: string }): Uint8Array<ArrayBuffer> {
  return new Uint8Array(root.lookupType("Status").encode(status).finish());
}
