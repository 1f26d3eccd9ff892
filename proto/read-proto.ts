import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The text of a `.proto` file in this folder. The provider's bundle swaps this module for one with the texts inlined. */
export function readProto(file: string): string {
  return readFileSync(join(__dirname, file), "utf8");
}
