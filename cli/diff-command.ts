import { statSync } from "node:fs";
import { Command, Option } from "commander";
import { compareSnapshots } from "./compare/compare-snapshots";
import type { Report } from "./compare/difference";
import { htmlReport } from "./compare/html-report";
import { jsonReport } from "./compare/json-report";
import { writeOutput } from "./compare/output";
import { readPatterns } from "./compare/patterns";
import { readSides } from "./compare/read-sides";
import { scopeOf } from "./compare/scope";
import { textReport } from "./compare/text-report";
import { addConnectionOptions, type ConnectionOptions } from "./connection";
import { collect } from "./option-parsers";
import { colours } from "./terminal";

interface Flags extends ConnectionOptions {
  readonly path?: readonly string[];
  readonly ignore?: readonly string[];
  readonly superset?: boolean;
  readonly breaking?: boolean;
  readonly format: "text" | "json" | "html";
  readonly out?: string;
}

const EXAMPLE = `
Exits with 0 for the same, 1 for different and 2 for an error.

Examples:
  $ cdktf-gnmi diff before.json 192.0.2.10:6030 -u admin --password-env SWITCH_PASSWORD --breaking
  shows what the device has lost since the snapshot.
  $ cdktf-gnmi diff leaf1 leaf2 --config gnmic.yaml --path '/interfaces/interface[name=Ethernet{1-4,9}]'
  compares five ports of two switches.`;

export function diffCommand(): Command {
  const command = new Command("diff")
    .description("compare two devices or snapshots by meaning")
    .argument("<a>", "a snapshot file, a target of --config, or host:port")
    .argument("<b>", "the same for the other side")
    .option("--path <path>", "compare only this, with wildcards and ranges; repeat it for more", collect)
    .option("--ignore <path>", "leave this out; repeat it for more", collect)
    .addOption(new Option("--superset", "check only that B has all that A has").conflicts("breaking"))
    .option("--breaking", "report only what B lacks, and changed types")
    .addOption(new Option("--format <format>", "the report's form").choices(["text", "json", "html"]).default("text"))
    .option("--out <file>", "write the report here instead of to standard output");
  addConnectionOptions(command);
  command.options.find(({ long }) => long === "--address")?.hideHelp();
  return command.addHelpText("after", EXAMPLE).action(run);
}

async function run(first: string, second: string, flags: Flags): Promise<void> {
  const { format, out } = flags;
  if (flags.address) throw new Error("diff takes its devices as A and B, not as --address.");
  if (out === "") throw new Error("--out is empty. Name a file.");
  if (out !== undefined && [first, second].some((side) => isSameFile(side, out))) {
    throw new Error(`--out would overwrite the snapshot ${out}. Name another file.`);
  }
  const only = readPatterns("--path", flags.path ?? []);
  const ignore = readPatterns("--ignore", flags.ignore ?? []);
  const [a, b] = await readSides([first, second], only, flags);
  if (!a || !b) return;

  const mode = flags.breaking ? "breaking" : flags.superset ? "superset" : "all";
  const { includes, notes } = scopeOf([a, b], only, ignore);
  const differences = compareSnapshots(a.snapshot, b.snapshot, mode, includes);
  const report: Report = { a: a.name, b: b.name, mode, notes, differences };
  const text = (): string => textReport(report, out === undefined ? colours(process.stdout) : undefined);
  writeOutput({ text, json: jsonReport, html: htmlReport }[format](report), out);
  process.exitCode = differences.length > 0 ? 1 : 0;
}

function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((file) => statSync(file, { throwIfNoEntry: false }));
  return a !== undefined && a.isFile() && a.dev === b?.dev && a.ino === b.ino;
}
