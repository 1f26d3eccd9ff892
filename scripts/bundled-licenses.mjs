import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The licence of each library that one of these files belongs to. Their terms ask that it travels with every copy. */
export function bundledLicenses(files) {
  const folders = new Set(files.flatMap((file) => /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const sections = [...new Set([...folders].map(section))].sort();
  return ["provider.js holds copies of these libraries.\n", ...sections].join(`\n${"=".repeat(80)}\n`);
}

function section(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is in the provider's bundle, but has no licence file to ship.`);
  const texts = files.sort().map((file) => readFileSync(join(folder, file), "utf8").trim());
  return `${name} ${version} (${license})\n\n${texts.join("\n\n")}\n`;
}
