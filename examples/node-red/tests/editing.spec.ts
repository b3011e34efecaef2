import { suite } from "@aver/aver";
import { flows } from "../domains/flows.ts";

const { beforeEach, test } = suite(flows);
const slow = { timeout: 90_000 };

beforeEach(({ as }) => as("editor").given.addFlow({ name: "Heating" }));

test("a new flow runs beside the others", slow, async ({ as }) => {
  await as("editor").when.addFlow({ name: "Lights" });
  await as("editor").then.runs(["Heating", "Lights"]);
});

test("a disabled flow stops running", slow, async ({ as }) => {
  await as("editor").given.addFlow({ name: "Lights" });
  await as("editor").when.disableFlow({ name: "Heating" });
  await as("editor").then.runs(["Lights"]);
});
