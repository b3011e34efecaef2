import type { Command } from "../arguments.ts";
import { RUN_FLAGS, runOptions } from "../run/options.ts";
import { runAndSumUp } from "../run/sum-up.ts";

export const command: Command = {
  usage: "aver approve [paths] [flags] [-- flags for the host]",
  about: "Runs the tests with AVER_APPROVE=1, and lists the baselines that it created and changed.",
  flags: {
    ...RUN_FLAGS,
    prune: { help: "Delete obsolete baselines, after a complete and green run" },
  },
  run: async (args) =>
    (await runAndSumUp({ ...runOptions(args), approve: true }, args.has("prune"))).verdict
      .exitStatus,
};
