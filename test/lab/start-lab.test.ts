import { credentials } from "@grpc/grpc-js";
import { startDevice, startLab } from "../../lab";
import { failure, ietf, rawClient } from "./raw-client";

const HOSTNAME = "/system/config/hostname";

const opened = [];
const keep = (resource) => (opened.push(resource), resource);
afterEach(() => Promise.all(opened.splice(0).map((resource) => resource.close())));

const dial = (device, channel?) => failure(keep(rawClient(device, channel)).call("Capabilities", {}));

test("devices take the lab's defaults, and share nothing that can change", async () => {
  const { devices } = keep(await startLab({ devices: [{}, { name: "core", ports: 1 }, {}], password: "secret" }));
  expect(devices.map((device) => [device.name, device.password, device.get("/interfaces/interface").length])).toEqual([
    ["SW1", "secret", 49],
    ["core", "secret", 2],
    ["SW3", "secret", 49],
  ]);
  const mtu = "/interfaces/interface[name=Ethernet1]/config/mtu";
  devices[0].update(mtu, 9000);
  expect(devices.map((device) => device.leaves(mtu))).toEqual([{ [mtu]: 9000 }, {}, {}]);
});

test("direct edits are validated, atomic and observed, but not logged", async () => {
  const device = keep(await startDevice());
  const seen = [];
  const stopObserving = device.onCommit(({ source }) => seen.push([source, device.get(HOSTNAME)]));
  device.replace(HOSTNAME, "one");
  expect(() => device.edit({ delete: [HOSTNAME], update: { "/system/ntp/config/enabled": 1 } })).toThrow(
    "/system/ntp/config/enabled: 1 is not a valid boolean",
  );
  expect([device.get(HOSTNAME), device.sets]).toEqual(["one", []]);
  await keep(rawClient(device)).set({ update: [ietf(HOSTNAME, "two")] });
  stopObserving();
  device.delete(HOSTNAME);
  expect(seen).toEqual([
    ["direct", "one"],
    ["gnmi", "two"],
  ]);
});

test("refuses wrong and missing credentials", async () => {
  const device = keep(await startDevice());
  for (const password of ["wrong", undefined]) {
    const client = keep(rawClient({ address: device.address, username: "admin", password }));
    expect(await failure(client.set({ update: [ietf(HOSTNAME, "x")] }))).toBe(
      "UNAUTHENTICATED: wrong username or password",
    );
  }
  expect([device.failedLogins, device.get(HOSTNAME)]).toEqual([2, undefined]);
});

test("a stopped device drops its connections, and comes back on its port with its configuration", async () => {
  const device = keep(await startDevice({ config: { [HOSTNAME]: "kept" } }));
  const { address } = device;
  const client = keep(rawClient(device));
  await client.get(HOSTNAME);
  await device.stop();
  expect(await failure(client.get(HOSTNAME))).toMatch(/^UNAVAILABLE/);
  await device.start();
  expect(device.address).toBe(address);
  expect(await keep(rawClient(device)).get(HOSTNAME)).toEqual({ [HOSTNAME]: "kept" });
  await device.close();
  expect(await failure(device.start())).toBe("SW1 is closed, and cannot start again.");
});

test("serves TLS under one CA, and can demand a client certificate", async () => {
  const options = [{}, { tls: { requireClientCert: true } }, { tls: { dnsNames: ["other.example"] } }];
  const [open, mutual, misnamed] = keep(await startLab({ devices: options, tls: true })).devices;
  const trust = (...pems) => credentials.createSsl(...[open.caCert, ...pems].map((pem) => Buffer.from(pem)));
  expect(await dial(open, trust())).toBe("no failure");
  expect(await dial(open)).toMatch(/^UNAVAILABLE/);
  expect(await dial(mutual, trust())).toMatch(/^UNAVAILABLE/);
  expect(await dial(mutual, trust(mutual.clientKey, mutual.clientCert))).toBe("no failure");
  expect(await dial(misnamed, trust())).toMatch(/ERR_TLS_CERT_ALTNAME_INVALID|does not match/);
});

test("a port in use fails the whole lab, and frees the ports that it took", async () => {
  const taken = keep(await startDevice());
  const free = await startDevice();
  await free.close();
  expect(await failure(startLab({ devices: [{ port: free.port }, { port: taken.port }] }))).toBe(
    `Cannot listen on ${taken.address}: the port is in use.`,
  );
  expect(await dial(keep(await startDevice({ port: free.port })))).toBe("no failure");
});

test.each([
  [{ devices: 0 }, "devices is 0, but must be a whole number from 1 to 10000."],
  [{ devices: 2, port: 65535 }, "2 devices from port 65535 would pass port 65535: start from a lower one."],
  [{ devices: [{}, { name: "SW1" }] }, 'Two devices are named "SW1".'],
  [{ devices: 1, host: "127.1" }, 'host is "127.1", but the lab listens on loopback only: use 127.0.0.1 or ::1.'],
  [
    { devices: 1, password: "é" },
    "password must be printable ASCII with no space at either end, to fit in gRPC metadata.",
  ],
])("refuses %j", async (options, message) => {
  expect(await failure(startLab(options))).toBe(message);
});
