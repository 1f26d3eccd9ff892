// Runs before node_modules exists, so it may import nothing but Node's own modules.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { findTerraform } from "./find-terraform.mjs";

export const root = join(import.meta.dirname, "..");

/**
 * Takes a fresh clone to a built one, and returns the absolute path of the Terraform or OpenTofu binary to use.
 * A failure's message is one line, fit to print as it is.
 */
export async function prepareWorkspace() {
  // npm writes this file last, so an interrupted install is repeated.
  if (!existsSync(join(root, "node_modules/.package-lock.json"))) {
    run("Installing the dependencies", "npm", ["ci", "--include=dev", "--no-audit", "--no-fund"]);
  }
  run("The build", process.execPath, ["scripts/build.mjs"]);
  return findTerraform({ cache: join(root, ".cache") });
}

function run(step, command, args) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: "inherit" });
  if (status !== 0) throw new Error(`${step} failed: ${error?.message ?? "see the output above"}.`);
}
