import { suite } from "@aver/aver";
import { flows } from "../domains/flows.ts";

const { beforeEach, test } = suite(flows);
const slow = { timeout: 90_000 };

beforeEach(({ as }) => as("editor").given.addFlow({ name: "Heating" }));

test("a viewer sees what an editor has deployed", slow, async ({ as }) => {
  await as("editor").when.renameFlow({ name: "Heating", to: "Boiler" });
  await as("viewer").then.runs(["Boiler"]);
});

test("a viewer cannot deploy", slow, async ({ as }) => {
  await as("viewer").when.renameFlow({ name: "Heating", to: "Mine" }).refused("forbidden");
  await as("editor").then.runs(["Heating"]);
});
