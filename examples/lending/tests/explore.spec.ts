import { suite } from "@aver/aver";
import { lending } from "../domains/lending.ts";

// With no options this would drive the browser too, for 20 seconds.
suite(lending).explore("adapters agree", { adapters: ["unit", "http"], timeBudget: 2000 });
