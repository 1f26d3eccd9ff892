import { rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkLaunch } from "./check-launch";
import type { ProviderFactory } from "./provider";
import { serveHost } from "./serve-host";
import { serveProvider } from "./serve-provider";
import { makeSocketFolder } from "./socket-folder";

const PARENT_CHECK_MS = 500;

/** Makes this process a Terraform plugin, or with `--host FOLDER PID` the host of many, until Terraform is done. */
export function servePlugin(createProvider: ProviderFactory): void {
  const [flag, folder, terraform] = process.argv.slice(2);
  if (flag === "--host" && folder) return serveHost(createProvider, folder, Number(terraform));
  // Terraform shows its user what follows "panic:", and nothing else of a plugin's standard error.
  process.on("uncaughtExceptionMonitor", () => writeSync(2, "panic: the gnmi provider has crashed.\n"));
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

async function serve(createProvider: ProviderFactory): Promise<void> {
  checkLaunch(process.env);
  const parent = process.ppid;
  // Ctrl-C reaches the whole process group. Terraform then sends StopProvider, and waits for the calls under way.
  process.on("SIGINT", () => {});

  const folder = makeSocketFolder(process.env.PLUGIN_UNIX_SOCKET_DIR || tmpdir());
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const { handshake, closed, close } = await serveProvider(
    createProvider({ log: (line) => process.stderr.write(`${line}\n`) }),
    {
      socket: join(folder, "socket"),
      clientCertificate: process.env.PLUGIN_CLIENT_CERT,
    },
  );
  process.on("SIGTERM", close).on("SIGHUP", close);
  // A Terraform that dies before it has connected leaves no other sign.
  setInterval(() => process.ppid !== parent && close(), PARENT_CHECK_MS);
  process.stdout.on("error", close).write(`${handshake}\n`);
  await closed;
}
