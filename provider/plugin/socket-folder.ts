import { mkdtempSync } from "node:fs";
import { join, resolve } from "node:path";

/** A socket's whole path must fit in 104 bytes on macOS. This leaves room for the folder and a short name in it. */
const MAX_PARENT_BYTES = 70;

/** Creates a folder that only this user can enter, under `preferred` if a socket can live there and else under /tmp. */
export function makeSocketFolder(preferred: string): string {
  const parent = resolve(preferred);
  // The handshake is one line of fields between bars.
  if (Buffer.byteLength(parent) <= MAX_PARENT_BYTES && !/[|\r\n]/.test(parent)) {
    try {
      return mkdtempSync(join(parent, "tf-plugin-"));
    } catch {
      // It is missing or read-only.
    }
  }
  return mkdtempSync("/tmp/tf-plugin-");
}
