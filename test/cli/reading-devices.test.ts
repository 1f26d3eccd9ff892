import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startLab, type Lab } from "../../lab";
import { root, runNode } from "../cdktf/project";

const MAIN = join(root, "dist/cli/main.js");
const LOGIN = ["-u", "admin", "-p", "admin"];
const NASTY = "a\x1b[2J\x9b\u202e\nb";
const ESCAPED = "a\\u001b[2J\\u009b\\u202e\\u000ab";
const description = (port: string | number) => `/interfaces/interface[name=Ethernet${port}]/config/description`;
const dir = mkdtempSync(join(tmpdir(), "cli-"));
const cli = (args: string[], env = {}) => runNode([MAIN, ...args], dir, env);

let lab: Lab;
let plain: string[];
beforeAll(async () => {
  lab = await startLab({ devices: [{}, { personality: "eos" }, { tls: { requireClientCert: true } }] });
  for (const device of lab.devices) device.update(description(1), `on ${device.name}`);
  lab.devices[0].update(description(2), "second");
  const { caCert, clientCert, clientKey } = lab.devices[2];
  for (const [name, pem] of Object.entries({ caCert, clientCert, clientKey })) writeFileSync(join(dir, name), pem);
  plain = ["-a", lab.devices[0].address, ...LOGIN, "--insecure"];
});
afterEach(() => expect(lab.devices.flatMap(({ sets }) => sets)).toEqual([]));
afterAll(async () => {
  await lab.close();
  rmSync(dir, { recursive: true });
});

test("every command's help has an example", async () => {
  const listed = (await cli(["--help"])).stdout.split("Commands:")[1];
  const names = [...listed.matchAll(/^ {2}([a-z]+)/gm)].map(([, name]) => name).filter((name) => name !== "help");
  expect(names).toEqual(expect.arrayContaining(["capabilities", "generate", "get", "install", "lab"]));
  for (const name of names) {
    const example = new RegExp(`\\nExamples?:\\n[^]*\\$ cdktf-gnmi ${name}\\b`);
    expect(await cli([name, "--help"])).toMatchObject({ code: 0, stdout: expect.stringMatching(example) });
  }
});

test("get expands ranges, and warns of a path that holds nothing", async () => {
  const { address } = lab.devices[0];
  const { code, stdout, stderr } = await cli(["get", ...plain, "--path", description("{1-3}")]);
  const values = { [description(1)]: "on SW1", [description(2)]: "second" };
  expect(JSON.parse(stdout)).toEqual({ version: 1, devices: [{ name: address, address, values }] });
  expect([code, stderr]).toEqual([0, `warning: ${address} holds nothing at ${description(3)}.\n`]);
});

test("--type chooses between configuration and state", async () => {
  const args = ["get", ...plain, "--path", "/interfaces/interface[name=Ethernet1]", "--format", "flat", "--type"];
  const containers = async (type: string) => new Set((await cli([...args, type])).stdout.match(/\/(config|state)\//g));
  expect([await containers("config"), await containers("state")]).toEqual([
    new Set(["/config/"]),
    new Set(["/state/"]),
  ]);
});

test("a gnmic file's targets come in order, and a failed one loses no other", async () => {
  const [sw1, sw2, sw3] = lab.devices;
  const targets = {
    slow: { address: sw1.address },
    locked: { address: sw2.address, password: "${UNSET}" },
    secure: { address: sw3.address, insecure: false, "tls-cert": "clientCert", "tls-key": "clientKey" },
    eos: { address: sw2.address },
  };
  const file = { username: "nobody", password: "${SECRET}", insecure: true, "tls-ca": "caCert", targets };
  writeFileSync(join(dir, "gnmic.json"), JSON.stringify(file));
  const args = ["get", "--config", "gnmic.json", "-u", "admin", "--path", description(1), "--format", "flat"];
  const stop = sw1.intercept(() => ({ fault: "delay", ms: 100 }));
  const all = await cli(args, { SECRET: "admin" }).finally(stop);
  expect(all).toMatchObject({
    code: 2,
    stdout: `[slow] ${description(1)}: on SW1\n[secure] ${description(1)}: on SW3\n[eos] ${description(1)}: on SW2\n`,
    stderr: "error: locked: The password is to come from UNSET, which is not set. Export it.\n",
  });
  const one = await cli([...args, "-a", "eos"], { SECRET: "admin" });
  expect(one).toMatchObject({ code: 0, stdout: `${description(1)}: on SW2\n` });
});

test.each([
  [["--tls-ca", "caCert"], 0, /on SW3/],
  [["--tls-ca", "caCert", "--tls-server-name", "localhost"], 0, /on SW3/],
  [["--tls-ca", "caCert", "--tls-server-name", "sw9.example.net"], 2, /not for sw9.example.net. Set --tls-server-name/],
  [["--skip-verify"], 0, /on SW3/],
])("a client certificate with %j exits with %i", async (trust, expected, output) => {
  const client = ["-a", lab.devices[2].address, ...LOGIN, "--tls-cert", "clientCert", "--tls-key", "clientKey"];
  const { code, stdout, stderr } = await cli(["get", ...client, ...trust, "--path", description(1)]);
  expect([code, stdout + stderr]).toEqual([expected, expect.stringMatching(output)]);
});

test.each([
  [[], undefined, "JSON_IETF"],
  [["--platform", "nxos"], "openconfig", "JSON"],
  [["--origin", "openconfig"], "openconfig", "JSON_IETF"],
  [["--platform", "nxos", "--origin", "", "--encoding", "json_ietf"], undefined, "JSON_IETF"],
])("%j asks with the origin %s, in %s", async (flags, ...expected) => {
  const asked = [];
  const stop = lab.devices[0].intercept(({ rpc, request }) => {
    if (rpc === "Get") asked.push([request.path[0].origin, request.encoding ?? "JSON"]);
  });
  const { stdout } = await cli(["get", ...plain, ...flags, "--path", description(1)]).finally(stop);
  expect([asked, stdout]).toEqual([[expected], expect.stringContaining("on SW1")]);
});

test("--timeout ends the wait for a device that does not answer", async () => {
  const stop = lab.devices[0].intercept(() => ({ fault: "hang", when: "before" }));
  const { code, stderr } = await cli(["capabilities", ...plain, "--timeout", "300ms"]).finally(stop);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/no answer within 300ms\..* or raise --timeout\./)]);
});

test("advice names flags", async () => {
  const [sw1, , sw3] = lab.devices;
  const both = ["capabilities", "-a", `${sw1.address},${sw3.address}`, "--concurrency", "1"];
  expect((await cli([...both, ...LOGIN])).stderr).toMatch(
    /or give --insecure to send everything.*\n.*Set --tls-ca to the CA that signed it\.\n$/,
  );
  expect((await cli([...both, "-u", "admin", "-p", "wrong", "--insecure"])).stderr).toMatch(
    /Check --username and --password\.\n.*but --insecure is on\. Remove --insecure, and set --tls-ca if/,
  );
});

test.each([
  [[], "No device is named. Give --address, or --config with a gnmic file."],
  [["--config", "none.yaml"], "none.yaml: no such file."],
  [
    ["--timeout", "5"],
    '--timeout is "5", but it must be a duration above zero and up to a day, such as "30s" or "2m".',
  ],
  [["--path", "/a{4-1}"], "--path: the range 4-1 descends. Write 1-4."],
  [["--insecure", "--tls-ca", "x"], "option '--insecure' cannot be used with option '--tls-ca <file>'"],
])("get %j is refused", async (args, message) => {
  expect(await cli(["get", "--path", "/", ...args])).toMatchObject({
    code: 2,
    stdout: "",
    stderr: `error: ${message}\n`,
  });
});

test("secrets are masked, and a device's control characters are escaped", async () => {
  const jsonIetfVal = Buffer.from(JSON.stringify({ motd: NASTY, password: "hunter2" }));
  const update = [{ path: { elem: [{ name: "vendor" }] }, val: { json_ietf_val: jsonIetfVal } }];
  const capabilities = { gNMI_version: NASTY, supported_encodings: ["JSON_IETF"], supported_models: [{ name: NASTY }] };
  const stop = lab.devices[0].intercept(({ rpc }) => ({
    fault: "reply",
    response: rpc === "Get" ? { notification: [{ update }] } : capabilities,
  }));
  const get = ["get", ...plain, "--path", "/vendor"];
  const runs = [get, [...get, "--format", "flat"], ["capabilities", ...plain]].map((args) => cli(args));
  const [json, flat, text] = await Promise.all(runs).finally(stop);
  expect(JSON.parse(json.stdout).devices[0].values).toEqual({ "/vendor": { motd: NASTY, password: "(sensitive)" } });
  expect(json.stdout).toMatch(/^[ -~\n]+$/);
  expect(flat.stdout).toBe(`/vendor/motd: ${ESCAPED}\n/vendor/password: (sensitive)\n`);
  expect(text.stdout).toContain(`  gNMI       ${ESCAPED}\n  encodings  JSON_IETF\n  models     1\n    ${ESCAPED}\n`);
});

test("GNMI_ variables reach a device, and NO_COLOR beats FORCE_COLOR", async () => {
  const { address } = lab.devices[1];
  const env = { GNMI_ADDRESS: address, GNMI_USERNAME: "admin", GNMI_PASSWORD: "admin", GNMI_TLS: "false" };
  const start = async (more: object) => (await cli(["capabilities"], { ...env, ...more })).stdout.split("\n", 2);
  expect(await start({ FORCE_COLOR: "1" })).toEqual([`\x1b[1m${address}\x1b[22m`, "  platform   eos"]);
  expect(await start({ FORCE_COLOR: "1", NO_COLOR: "1" })).toEqual([address, "  platform   eos"]);
  const { devices } = JSON.parse((await cli(["capabilities", "--format", "json"], env)).stdout);
  expect(devices).toMatchObject([{ address, platform: "eos", encodings: expect.arrayContaining(["JSON_IETF"]) }]);
});

test("a closed pipe is not a failure", async () => {
  const child = spawn(process.execPath, [MAIN, "get", ...plain, "--path", "/interfaces"], { env: {} });
  child.stdout.destroy();
  const [stderr, [code]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
  expect([code, stderr]).toEqual([0, []]);
});

test("--concurrency bounds the devices that are read at once", async () => {
  const [sw1, sw2] = lab.devices;
  const calls: string[] = [];
  const stops = [sw1, sw2].map((device) =>
    device.intercept(({ rpc }) => (calls.push(`${device.name} ${rpc}`), { fault: "delay", ms: 50 })),
  );
  await cli(["get", ...plain, "-a", sw2.address, "--path", description(1), "--concurrency", "1"]);
  for (const stop of stops) stop();
  expect(calls).toEqual(["SW1 Capabilities", "SW1 Get", "SW2 Capabilities", "SW2 Get"]);
});
