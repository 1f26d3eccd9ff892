import { createHash } from "node:crypto";
import { accessSync, constants, mkdirSync, renameSync, statSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { inflateRawSync } from "node:zlib";

const PINNED = {
  version: "1.11.4",
  url: "https://releases.hashicorp.com/terraform",
  sha256: {
    darwin_amd64: "a56d5002b9f7647291faccc3dd1a70350e60fb61e4c45037629508b8fdc2575b",
    darwin_arm64: "867e0808fa971217043e25b7a792b10720c79b1546f8a68479b74f138be73e18",
    linux_amd64: "1ce994251c00281d6845f0f268637ba50c0005657eb3cf096b92f753b42ef4dc",
    linux_arm64: "a43d1d0da9b9bab214a8305a39db0e40869572594ccf50c416a7756499143633",
  },
};
const DOWNLOAD_TIMEOUT_MS = 300_000;

/** The absolute path of TERRAFORM_BINARY_NAME, else of terraform or tofu on PATH, else of a release kept in `cache`. */
export async function findTerraform({ cache, env = process.env, release = PINNED }) {
  const named = env.TERRAFORM_BINARY_NAME;
  if (named) {
    const found = which(named, env);
    if (found) return found;
    throw new Error(`TERRAFORM_BINARY_NAME is "${named}", but there is no such program: correct it or unset it.`);
  }
  const installed = which("terraform", env) ?? which("tofu", env);
  if (installed) return installed;

  const platform = `${process.platform}_${process.arch === "x64" ? "amd64" : process.arch}`;
  const binary = join(cache, `terraform_${release.version}_${platform}`, "terraform");
  try {
    if (!isProgram(binary)) await download(release, platform, binary);
    return binary;
  } catch (error) {
    const reason = error.cause?.code ?? error.message;
    throw new Error(
      `Install Terraform or OpenTofu 1.11 or later on PATH: fetching Terraform ${release.version} failed (${reason}).`,
      { cause: error },
    );
  }
}

function which(name, env) {
  const folders = name.includes("/") ? ["."] : (env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => resolve(folder, name)).find(isProgram);
}

function isProgram(file) {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

async function download({ url, version, sha256 }, platform, binary) {
  if (!sha256[platform]) throw new Error(`no release is pinned for ${platform}`);
  console.error(`Fetching Terraform ${version}, since neither terraform nor tofu is on PATH.`);
  const response = await fetch(`${url}/${version}/terraform_${version}_${platform}.zip`, {
    signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS),
  });
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  const archive = Buffer.from(await response.arrayBuffer());
  if (createHash("sha256").update(archive).digest("hex") !== sha256[platform]) {
    throw new Error("the download does not match its pinned checksum");
  }
  // An interrupted write must not pass for a cached binary.
  const partial = `${binary}.${process.pid}`;
  mkdirSync(dirname(binary), { recursive: true });
  writeFileSync(partial, unzip(archive, "terraform"), { mode: 0o755 });
  renameSync(partial, binary);
}

/** Reads one file from a verified ZIP archive, since a clean machine may have no `unzip`. Offsets: APPNOTE.TXT, 4.3. */
function unzip(archive, name) {
  const end = archive.lastIndexOf("PK\x05\x06");
  let entry = archive.readUInt32LE(end + 16);
  while (entry < end) {
    const nameEnd = entry + 46 + archive.readUInt16LE(entry + 28);
    if (archive.toString("utf8", entry + 46, nameEnd) === name) {
      const header = archive.readUInt32LE(entry + 42);
      const start = header + 30 + archive.readUInt16LE(header + 26) + archive.readUInt16LE(header + 28);
      const data = archive.subarray(start, start + archive.readUInt32LE(entry + 20));
      return archive.readUInt16LE(entry + 10) === 0 ? data : inflateRawSync(data);
    }
    entry = nameEnd + archive.readUInt16LE(entry + 30) + archive.readUInt16LE(entry + 32);
  }
  throw new Error(`the archive has no file named ${name}`);
}
