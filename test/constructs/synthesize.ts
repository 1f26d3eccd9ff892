import { App, TerraformStack, Testing } from "cdktf";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Device } from "../../constructs";

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** An app with one stack and two devices, which are never dialled. */
export function campus() {
  const outdir = mkdtempSync(join(tmpdir(), "gnmi-synth-"));
  folders.push(outdir);
  const app = new App({ outdir });
  const stack = new TerraformStack(app, "campus");
  const sw1 = new Device(stack, "SW1", { address: "192.0.2.10" });
  const sw2 = new Device(stack, "SW2", { address: "192.0.2.11" });
  return { app, stack, sw1, sw2 };
}

export function synthesize(stack: TerraformStack) {
  return JSON.parse(Testing.synth(stack, true));
}

export function interfaces(stack: TerraformStack) {
  return synthesize(stack).resource.gnmi_interface;
}

/** The lines with which synthesis fails. */
export function errors(stack: TerraformStack): string[] {
  try {
    synthesize(stack);
    return [];
  } catch (error) {
    const lines = (error as Error).message.split("\n").map((line) => line.trim());
    const found = lines.filter((line) => line.startsWith("["));
    if (found.length === 0) throw error;
    return found;
  }
}

export function warnings(app: App): string[] {
  app.synth();
  return app.manifest.stacks.campus.annotations.map(({ constructPath, message }) => `[${constructPath}] ${message}`);
}
