import { suite } from "@aver/aver";
import { lending } from "../domains/lending.ts";

// With default options this drives the browser too, and takes up to a minute.
suite(lending).explore("adapters agree", { learnFrom: ".", adapters: ["unit", "http"], runs: 100 });
