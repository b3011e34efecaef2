import { resolve } from "node:path";
import type { TestMetadata } from "../../src/domain/protocol.ts";
import { relativeTo, toPath, workingDirectory } from "../../src/host/paths.ts";
import { readInvocation } from "../../src/suite/config/invocation.ts";
import { running } from "../../src/suite/run/test-context.ts";
import { portableName } from "../../src/text/file-name.ts";

/** The folder for one failed test's evidence. Its next failure replaces what is there. */
export function artifactsFolder(
  base: string | undefined,
  { testName, protocolName }: TestMetadata,
): string {
  const root = readInvocation()?.root ?? workingDirectory();
  const file = relativeTo(root, running()?.address?.file.path ?? "");
  return toPath(
    resolve(root, base ?? ".aver/artifacts", portableName(`${testName} [${protocolName}] ${file}`)),
  );
}
