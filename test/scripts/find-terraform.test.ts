import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

// Made by Python's zipfile: LICENSE.txt, then a deflated `terraform` script that prints "fetched".
const ARCHIVE = Buffer.from(
  "UEsDBBQAAAAIAJkylF2DFtyMAwAAAAEAAAALAAAATElDRU5TRS50eHSrAABQSwMEFAAAAAgAmTKUXb4n3XkZAAAAFwAAAAkAAAB0ZXJyYWZv" +
    "cm1TVtRPyszTL87gSk3OyFdISy1JzkhN4QIAUEsBAhQDFAAAAAgAmTKUXYMW3IwDAAAAAQAAAAsAAAAAAAAAAAAAAIABAAAAAExJQ0VOU0Uu" +
    "dHh0UEsBAhQDFAAAAAgAmTKUXb4n3XkZAAAAFwAAAAkAAAAAAAAAAAAAAIABLAAAAHRlcnJhZm9ybVBLBQYAAAAAAgACAHAAAABsAAAAAAA=",
  "base64",
);
const PLATFORM = `${process.platform}_${process.arch === "x64" ? "amd64" : process.arch}`;
const run = promisify(execFile);
let folder, server, requests;

beforeEach(async () => {
  folder = mkdtempSync(join(tmpdir(), "find-terraform-"));
  requests = [];
  server = createServer((request, response) => {
    requests.push(request.url);
    response.end(ARCHIVE);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
});
afterEach(() => {
  server.close();
  rmSync(folder, { recursive: true });
});

/** The path found, or the error's message. */
async function find(env = {}, sum = createHash("sha256").update(ARCHIVE).digest("hex")) {
  const release = { version: "1.2.3", url: `http://127.0.0.1:${server.address().port}`, sha256: { [PLATFORM]: sum } };
  const options = JSON.stringify({ cache: join(folder, "cache"), env: { PATH: folder, ...env }, release });
  const script = `import("./scripts/find-terraform.mjs").then((m) => m.findTerraform(${options})).catch((e) => e.message).then(console.log)`;
  return (await run(process.execPath, ["-e", script], { cwd: join(__dirname, "../..") })).stdout.trim();
}

function install(name) {
  writeFileSync(join(folder, name), "", { mode: 0o755 });
  return join(folder, name);
}

test("TERRAFORM_BINARY_NAME comes before terraform, and terraform before tofu", async () => {
  const tofu = install("tofu");
  expect(await find()).toBe(tofu);
  const terraform = install("terraform");
  expect(await find()).toBe(terraform);
  expect(await find({ TERRAFORM_BINARY_NAME: "tofu" })).toBe(tofu);
  expect(await find({ TERRAFORM_BINARY_NAME: "typo" })).toBe(
    'TERRAFORM_BINARY_NAME is "typo", but there is no such program: correct it or unset it.',
  );
  expect(requests).toEqual([]);
});

test("with none installed, the pinned release is fetched once", async () => {
  const binary = await find();
  expect((await run(binary)).stdout).toBe("fetched\n");
  expect(await find()).toBe(binary);
  expect(requests).toEqual([`/1.2.3/terraform_1.2.3_${PLATFORM}.zip`]);
});

test("a download with another checksum is not kept", async () => {
  expect(await find({}, "0".repeat(64))).toBe(
    "Install Terraform or OpenTofu 1.11 or later on PATH: fetching Terraform 1.2.3 failed (the download does not match its pinned checksum).",
  );
  expect(existsSync(join(folder, "cache"))).toBe(false);
});
