import { Command, Option } from "commander";
import { printable } from "../provider/attributes/printable";
import { addConnectionOptions, forEachDevice, resolveTargets, type ConnectionOptions } from "./connection";
import { outline, type Outline } from "./import/outline";
import { surveyDevice } from "./import/survey";
import { writeHcl } from "./import/write-hcl";
import { writeTypeScript, type Framework } from "./import/write-typescript";

interface Flags extends ConnectionOptions {
  readonly format: "ts" | "hcl";
  readonly framework?: Framework;
}

const EXAMPLE = `
Example:
  $ cdktf-gnmi import -a sw1.example.net:6030 -u admin --password-env SW1_PASSWORD > main.ts
  writes an app whose first deploy takes over the switch's interfaces and VLANs without changing them.`;

export function importCommand(): Command {
  const command = new Command("import")
    .description("print code that takes over the interfaces and VLANs of configured devices")
    .argument("[device...]", "addresses, or targets of --config (default: --address, or every target)")
    .addOption(new Option("--format <format>", "a CDKTF app, or Terraform's HCL").choices(["ts", "hcl"]).default("ts"))
    .addOption(new Option("--framework <name>", "what the app imports (default: cdktf)").choices(["cdktf", "cdktn"]));
  return addConnectionOptions(command).addHelpText("after", EXAMPLE).action(run);
}

async function run(names: readonly string[], flags: Flags): Promise<void> {
  if (flags.format === "hcl" && flags.framework) throw new Error("--framework is for --format ts. Leave one out.");
  const targets = resolveTargets(flags, [...new Set(names)]);
  const surveys = await forEachDevice(targets, flags, surveyDevice);
  if (surveys.length === 0) return;
  const found = outline(targets, new Map(surveys.map(({ target, value }) => [target, value])));
  process.stdout.write(flags.format === "hcl" ? writeHcl(found) : writeTypeScript(found, flags.framework ?? "cdktf"));
  for (const line of summary(found)) console.error(printable(line));
}

function summary({ devices, reminders }: Outline): string[] {
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;
  const counts = devices.map(({ name, items, leftOut }) => {
    const rest = leftOut.length > 0 ? `; ${count(leftOut.length, "setting")} left out, and named in a comment` : "";
    return `${name}: ${count(items.length, "resource")}${rest}.`;
  });
  return [...counts, ...reminders];
}
