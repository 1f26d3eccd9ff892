import { rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkLaunch } from "./check-launch";
import type { Provider } from "./provider";
import { serveProvider } from "./serve-provider";
import { makeSocketFolder } from "./socket-folder";

const PARENT_CHECK_MS = 500;

/** Makes this process a Terraform plugin, and ends it when Terraform is done. */
export function servePlugin(createProvider: () => Provider): void {
  serve(createProvider).then(
    () => process.exit(0),
    (error: unknown) => {
      // Terraform shows its user the first line of standard output, and hides standard error.
      writeSync(
        process.env.TF_PLUGIN_MAGIC_COOKIE ? 1 : 2,
        `${error instanceof Error ? error.message : String(error)}\n`,
      );
      process.exit(1);
    },
  );
}

async function serve(createProvider: () => Provider): Promise<void> {
  checkLaunch(process.env);
  const parent = process.ppid;
  // Ctrl-C reaches the whole process group. Terraform then sends StopProvider, and waits for the calls under way.
  process.on("SIGINT", () => {});

  const folder = makeSocketFolder(process.env.PLUGIN_UNIX_SOCKET_DIR || tmpdir());
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const { handshake, closed, close } = await serveProvider(createProvider(), {
    socket: join(folder, "socket"),
    clientCertificate: process.env.PLUGIN_CLIENT_CERT,
  });
  process.on("SIGTERM", close).on("SIGHUP", close);
  // A Terraform that dies before it has connected leaves no other sign.
  setInterval(() => process.ppid !== parent && close(), PARENT_CHECK_MS);
  process.stdout.on("error", close).write(`${handshake}\n`);
  await closed;
}
