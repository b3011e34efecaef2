import { defineConfig } from "@aver/aver";
import { httpAdapter } from "./adapters/lending.http.ts";
import { unitAdapter } from "./adapters/lending.unit.ts";

export default defineConfig({ adapters: [unitAdapter, httpAdapter] });
