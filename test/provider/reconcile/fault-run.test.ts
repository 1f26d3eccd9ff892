// Random change sequences against a device that drops connections, locks, hangs and stops halfway through a Set.
import fc from "fast-check";
import { startDevice } from "../../../lab";
import { Driver } from "../../support/driver";
import { addressesOn, port, SWITCHED, UNIT0 } from "../../support/network";

const SEQUENCES = 240;
const some = (members) => fc.record(members, { requiredKeys: [] });
const vlans = fc.subarray(["10", "11", "20-22", "30"], { minLength: 1 });
const mode = fc.oneof(
  fc.constant({}),
  fc.record({ access_vlan: fc.constantFrom(10, 11) }),
  fc.record({ trunk_vlans: vlans, native_vlan: fc.constantFrom(5, 6) }, { requiredKeys: ["trunk_vlans"] }),
  some({
    ipv4_address: fc.constantFrom("198.51.100.1/24", "198.51.100.1/25", "203.0.113.1/24"),
    ipv6_addresses: fc.subarray(["2001:db8::1/64", "2001:db8:1::1/64"], { minLength: 1 }),
  }),
);
const basics = some({
  description: fc.constantFrom("a", "b"),
  mtu: fc.constantFrom(1600, 9000),
  enabled: fc.constant(false),
});
const config = fc.option(
  fc.tuple(basics, mode).map(([a, b]) => ({ name: "Ethernet1", ...a, ...b })),
  { freq: 8 },
);
const fault = fc.oneof(
  fc.constant(undefined),
  fc.record({ fault: fc.constantFrom("drop", "drop", "hang"), when: fc.constantFrom("before", "after") }),
  fc.record({
    fault: fc.constant("error"),
    code: fc.constantFrom("ABORTED", "UNAVAILABLE", "INTERNAL"),
    message: fc.constant("database is locked"),
  }),
  fc.record({
    fault: fc.constant("partial"),
    operations: fc.integer({ min: 1, max: 3 }),
    code: fc.constantFrom("INTERNAL", "UNAVAILABLE"),
  }),
);
const step = fc.record({
  config,
  retries: fc.constantFrom(0, 0, 1),
  onSet: fc.array(fault, { maxLength: 2 }),
  /** Whether the read-back is lost too. */
  blind: fc.constantFrom(false, false, true),
});
const sequences = fc.sample(fc.array(step, { minLength: 2, maxLength: 5 }), { seed: 20261220, numRuns: SEQUENCES });

function expand(members = []) {
  return members.flatMap((member) => {
    const [first, last = first] = String(member)
      .split(/\.\.|-/)
      .map(Number);
    return Array.from({ length: last - first + 1 }, (_, at) => first + at);
  });
}

/** The VLANs that the port trunks: "all" for a trunk without a list. */
function trunked(device) {
  const switched = device.get(port("Ethernet1", SWITCHED)) ?? {};
  if (switched["interface-mode"] !== "TRUNK") return [];
  return switched["trunk-vlans"] ? expand(switched["trunk-vlans"]) : "all";
}

function unowned(device) {
  const ours =
    /^\/interfaces\/interface\[name=Ethernet1\]\/(config\/(description|mtu|enabled)$|ethernet\/switched-vlan|subinterfaces)/;
  return Object.entries(device.leaves()).filter(([path]) => !ours.test(path));
}

async function play(steps, tally) {
  const device = await startDevice({ ports: 2 });
  try {
    device.update(port("Ethernet1", "/hold-time/config/up"), 50);
    device.update(port("Ethernet1", "/ethernet/config/auto-negotiate"), false);
    device.update(port("Ethernet2", SWITCHED), { "interface-mode": "TRUNK", "trunk-vlans": [10] });
    const bystanders = unowned(device);
    const driver = new Driver(device);
    const violations = [];
    let allowed = [];
    device.onCommit(() => {
      const now = trunked(device);
      if (now === "all" || now.some((id) => !allowed.includes(id))) violations.push({ widened: now, allowed });
      if (JSON.stringify(unowned(device)) !== JSON.stringify(bystanders)) violations.push({ unowned: unowned(device) });
    });

    // A create that is neither answered nor read back leaves no state, so what it wrote has no owner.
    let orphans = false;
    for (const { config, retries, onSet, blind } of steps) {
      allowed = [...trunked(device), ...expand(config?.trunk_vlans)];
      const queue = [...onSet];
      let dark = false;
      const release = device.intercept(({ rpc }) => {
        const next = rpc === "Set" ? queue.shift() : dark ? { fault: "drop", when: "before" } : undefined;
        if (next) tally[`${next.fault} ${next.when ?? ""}`.trim()] = true;
        dark ||= blind && rpc === "Set";
        return next;
      });
      driver.settings = { retries, timeout: "1s" };
      const { errors } = await driver.apply(config);
      orphans ||= errors.some((error) => error.includes("Nothing was recorded in the state"));
      if (errors.length > 0) tally.failed = true;
      release();
    }

    const last = steps.at(-1).config;
    allowed = [...trunked(device), ...expand(last?.trunk_vlans)];
    driver.settings = {};
    await driver.must(last);
    expect(await driver.plan(last)).toMatchObject({ changes: false, errors: [] });
    expect(violations).toEqual([]);

    const { description, mtu, enabled } = device.get(port("Ethernet1", "/config"));
    const switched = device.get(port("Ethernet1", SWITCHED)) ?? {};
    const addresses = addressesOn(device, port("Ethernet1", UNIT0));
    const held = {
      ...{ description, mtu, enabled, access_vlan: switched["access-vlan"], native_vlan: switched["native-vlan"] },
      trunk_vlans: switched["trunk-vlans"] && trunked(device),
      ipv4_address: addresses.filter((address) => address.includes(".")).join() || undefined,
      ipv6_addresses: addresses.some((address) => address.includes(":"))
        ? addresses.filter((address) => address.includes(":")).sort()
        : undefined,
    };
    const { name: _, ...wanted } = { name: "", ...last };
    if (wanted.trunk_vlans) wanted.trunk_vlans = expand(wanted.trunk_vlans);
    if (wanted.ipv6_addresses) wanted.ipv6_addresses = wanted.ipv6_addresses.toSorted();
    if (!orphans) expect(held).toEqual(wanted);
    else
      expect(held).toMatchObject({
        ...wanted,
        ...(wanted.ipv6_addresses && { ipv6_addresses: expect.arrayContaining(wanted.ipv6_addresses) }),
      });
  } catch (error) {
    throw new Error(`${error.message}\nThe sequence: ${JSON.stringify(steps)}`, { cause: error });
  } finally {
    await device.close();
  }
}

it(`converges in each of ${SEQUENCES} faulty sequences, without touching unowned leaves or widening a trunk`, async () => {
  const tally = {};
  const queue = [...sequences];
  const failures = [];
  const worker = async () => {
    for (let steps = queue.shift(); steps; steps = queue.shift())
      await play(steps, tally).catch(({ message }) => failures.push(message));
  };
  await Promise.all(Array.from({ length: 12 }, worker));
  expect(failures.slice(0, 3)).toEqual([]);
  expect(Object.keys(tally).sort()).toEqual([
    "drop after",
    "drop before",
    "error",
    "failed",
    "hang after",
    "hang before",
    "partial",
  ]);
});
