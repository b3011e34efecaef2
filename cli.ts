/**
 * The `aver` command. It needs all permissions, because it starts the test runner.
 *
 * ```sh
 * deno run -A jsr:@aver/aver/cli run
 * ```
 *
 * @module
 */
import process from "node:process";
import { main } from "./src/cli/main.ts";

process.exitCode = await main(process.argv.slice(2));
