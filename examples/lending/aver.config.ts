import { defineConfig } from "@aver/aver";
import { httpAdapter } from "./adapters/lending.http.ts";
import { playwrightAdapter } from "./adapters/lending.playwright.ts";
import { unitAdapter } from "./adapters/lending.unit.ts";

export default defineConfig({ adapters: [unitAdapter, httpAdapter, playwrightAdapter] });
