import { createHash } from "node:crypto";
import type { Kind, Report } from "./difference";
import { SCRIPT, STYLE } from "./html-assets";
import { countKinds, groupRows, LABELS, verdict, visible, type Row } from "./wording";

/** Past this many rows, groups start closed, which keeps the page quick and makes it an overview. */
const MAX_OPEN_ROWS = 500;

/** One page that needs no network. It reads without its script, which only filters. */
export function htmlReport(report: Report): string {
  const { differences, notes } = report;
  const [a, b] = [escape(report.a), escape(report.b)];
  const groups = [...groupRows(differences)];
  const open = differences.length <= MAX_OPEN_ROWS || groups.length === 1;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${hash(STYLE)}; script-src ${hash(SCRIPT)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${a} and ${b}: ${verdict(report)}</title>
<style>${STYLE}</style>
</head>
<body>
<header>
<h1>${verdict(report)}</h1>
<dl><dt>A</dt><dd>${a}</dd><dt>B</dt><dd>${b}</dd></dl>
${notes.map((note) => `<p>${escape(note)}</p>`).join("\n")}
</header>
${differences.length > 0 ? toolbar(report) : ""}
<main>
${groups.map(([path, rows]) => group(path, rows, open)).join("\n")}
</main>
<script>${SCRIPT}</script>
</body>
</html>
`;
}

function toolbar({ differences }: Report): string {
  const boxes = countKinds(differences).map(
    ([kind, count]) =>
      `<label class="${kind}"><input type="checkbox" value="${kind}" checked> ${tally(kind, count)}</label>`,
  );
  return `<nav hidden>
<input type="search" placeholder="Filter by path or value" aria-label="Filter by path or value">
${boxes.join("\n")}
<button value="open">Expand all</button><button value="close">Collapse all</button>
<output></output>
</nav>`;
}

function group(path: string, rows: readonly Row[], open: boolean): string {
  const counts = countKinds(rows).map(([kind, count]) => `<span class="${kind}">${tally(kind, count)}</span>`);
  return `<details${open ? " open" : ""}><summary><code>${escape(path)}</code> ${counts.join(" ")}</summary>
<table><thead><tr><th>Difference</th><th>Path</th><th>A</th><th>B</th></tr></thead><tbody>
${rows.map(row).join("\n")}
</tbody></table></details>`;
}

function row({ kind, path, a, b }: Row): string {
  const cell = (side: string, value: string | undefined): string =>
    value === undefined ? "<td></td>" : `<td class="${side}">${escape(value)}</td>`;
  const where = path === "" ? "<i>itself</i>" : escape(path).replaceAll("/", "/<wbr>");
  return `<tr class="${kind}"><td>${LABELS[kind].words}</td><td>${where}</td>${cell("a", a)}${cell("b", b)}</tr>`;
}

function tally(kind: Kind, count: number): string {
  return `${count} ${LABELS[kind].words}`;
}

function escape(text: string): string {
  return visible(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

function hash(source: string): string {
  return `'sha256-${createHash("sha256").update(source).digest("base64")}'`;
}
