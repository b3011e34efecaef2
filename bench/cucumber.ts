import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { compare, project, reportRatio } from "./measure.ts";
import { averProject, averRun, CART, RUNTIMES, spread, steps } from "./workload.ts";

/** The last major version that runs on Node 20. */
const CUCUMBER = "@cucumber/cucumber@12.9.0";

const DEFINITIONS = `
import { Before, Given } from "@cucumber/cucumber";
import { Cart, handlers } from "../cart.js";
Before(function () { this.cart = new Cart(); });
Given("add {string} {int}", function (name, qty) { return handlers.add(this.cart, { name, qty }); });
Given("remove {string}", function (name) { return handlers.remove(this.cart, { name }); });
Given("holds {string} {int}", function (name, qty) { return handlers.holds(this.cart, { name, qty }); });`;

function gherkin(n: number): string {
  const lines = steps(n).map(([word, name, payload]) =>
    `    ${word[0]!.toUpperCase()}${word.slice(1)} ${name} ${
      payload.match(/"\w+"|\d+/g)!.join(" ")
    }`
  );
  return [`  Scenario: scenario ${n}`, ...lines].join("\n");
}

/** The same scenarios through `aver run` and through Cucumber, which is fetched for this run. */
export function cucumber(): void {
  for (const count of [1000, 10_000]) {
    const cwd = join(
      project({
        "peer/package.json": `{ "type": "module" }`,
        "peer/cart.js": CART,
        "peer/features/steps.js": DEFINITIONS,
        ...spread(count, (file) => `peer/features/${file}.feature`, "Feature: cart", gherkin),
      }),
      "peer",
    );
    execFileSync("npm", ["install", "--silent", "--ignore-scripts", CUCUMBER], { cwd });
    const ours = averProject(count);
    const [theirs, together, ...costs] = compare(
      5,
      {
        cwd,
        argv: ["node", "node_modules/.bin/cucumber-js"],
        proof: new RegExp(`${count} scenarios \\(${count} passed\\)`),
      },
      averRun("deno", ours, count, "--no-isolate"),
      ...RUNTIMES.map((runtime) => averRun(runtime, ours, count)),
    );
    const scenarios = count.toLocaleString("en");
    reportRatio(
      `deno: --no-isolate on ${scenarios}, against Cucumber`,
      together,
      theirs,
      count > 1000 ? 1 : 0.8,
    );
    for (const [index, runtime] of RUNTIMES.entries()) {
      reportRatio(`${runtime}: aver run on ${scenarios}, against Cucumber`, costs[index]!, theirs);
    }
  }
}
