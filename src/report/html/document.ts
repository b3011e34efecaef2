import type { JudgedRun } from "../verdict.ts";
import { SCRIPT, STYLE } from "./assets.ts";
import { type Embed, modelOf } from "./model.ts";

/** A run as one HTML file that needs nothing else. Users' text reaches it only as JSON. */
export function htmlReport(run: JudgedRun, embed: Embed): string {
  const { overview, details } = modelOf(run, embed);
  const data = (id: string, json: string) =>
    `<script type="application/json" id="${id}">${json.replaceAll("<", "\\u003c")}</script>`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>Aver: ${overview.passed ? "passed" : "failed"}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
${data("overview", JSON.stringify(overview))}
${data("details", details.join("\n"))}
<script>
${SCRIPT}
</script>
</body>
</html>
`;
}
