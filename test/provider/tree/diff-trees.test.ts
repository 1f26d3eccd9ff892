import fc from "fast-check";
import { openconfigSchema as schema } from "../../../provider/model/openconfig-schema";
import { diffTrees, patchTree } from "../../../provider/tree/diff-trees";
import { readTree } from "../../../provider/tree/read-tree";
import { toRfc7951, toStruct } from "../../../provider/tree/write-tree";

const some = (members) => fc.record(members, { requiredKeys: [] });
const list = (key, values, config, rest = {}) =>
  fc
    .uniqueArray(fc.tuple(fc.constantFrom(...values), some(config), some(rest)), { selector: ([value]) => value })
    .map((entries) =>
      entries.map(([value, own, more]) => ({ [key]: value, config: { [key]: value, ...own }, ...more })),
    );
const addresses = some({
  address: list("ip", ["192.0.2.1", "192.0.2.2"], { "prefix-length": fc.constantFrom(24, 31) }),
});
const switched = some({ "native-vlan": fc.constantFrom(1, 2), "trunk-vlans": fc.subarray([10, 20, "30..40"]) });
const device = some({
  interfaces: some({
    interface: list(
      "name",
      ["Ethernet1", "et-0/0/4:2", "a]b"],
      { mtu: fc.constantFrom(1500, 9000), description: fc.constantFrom("a", "b"), enabled: fc.boolean() },
      {
        ethernet: some({ "switched-vlan": some({ config: switched }) }),
        subinterfaces: some({ subinterface: list("index", [0, 7], {}, { ipv4: some({ addresses }) }) }),
      },
    ),
  }),
});

/** Independent of the diff: sorts what has no order. */
function sorted(value) {
  if (Array.isArray(value)) return value.map(sorted).sort((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)));
  if (typeof value !== "object") return value;
  return Object.fromEntries(
    Object.keys(value)
      .sort()
      .map((key) => [key, sorted(value[key])]),
  );
}

const read = (value, options: object = { schema }) => readTree([{ path: [], value }], options);

describe.each([
  ["with a schema", { schema }],
  ["without one", {}],
])("the diff, %s", (_, options) => {
  it("turns a into b, and leaves a as it was", () => {
    fc.assert(
      fc.property(device, device, (left, right) => {
        const [a, b] = [read(left, options), read(right, options)];
        const original = toStruct(a);
        const patched = patchTree(a, diffTrees(a, b));
        expect(sorted(toStruct(patched))).toEqual(sorted(toStruct(b)));
        expect(diffTrees(patched, b)).toEqual([]);
        expect(toStruct(a)).toEqual(original);
      }),
      { seed: 2, numRuns: 500 },
    );
  });

  it("finds nothing after a trip through RFC 7951", () => {
    fc.assert(
      fc.property(device, (value) => {
        expect(diffTrees(read(toRfc7951(read(value)), options), read(value, options))).toEqual([]);
      }),
      { seed: 3, numRuns: 200 },
    );
  });
});

describe("trees", () => {
  const port = (content) => read({ interfaces: { interface: [{ name: "e1", ...content }] } });
  const v6 = (ip) => ({ "routed-vlan": { ipv6: { addresses: { address: [{ ip, config: { ip } }] } } } });
  const trunk = (vlans) => ({ ethernet: { "switched-vlan": { config: { "trunk-vlans": vlans } } } });

  it.each([
    ["a number as a string", { config: { mtu: 9000 } }, { config: { mtu: "9000" } }],
    [
      "a module prefix",
      { config: { type: "ethernetCsmacd" } },
      { "openconfig-interfaces:config": { type: "ianaift:ethernetCsmacd" } },
    ],
    ["IPv6 spelling", v6("2001:db8::1"), v6("2001:0DB8:0::1")],
    ["VLAN order and folding", trunk([3, 1, 2, 9]), trunk(["9", "1..3"])],
  ])("do not differ by %s", (_, a, b) => {
    expect(diffTrees(port(a), port(b))).toEqual([]);
  });

  it("differ by text that only looks like a prefix", () => {
    const [a, b] = [port({ config: { description: "openconfig-x:up" } }), port({ config: { description: "up" } })];
    expect(diffTrees(a, b)).toMatchObject([{ op: "update", id: "/interfaces/interface[name=e1]/config/description" }]);
  });

  it("name a module at the top of RFC 7951 JSON, and where it changes", () => {
    expect(toRfc7951(port({ config: { type: "l3ipvlan" }, ...trunk(["5"]) }))).toEqual({
      "openconfig-interfaces:interfaces": {
        interface: [
          {
            name: "e1",
            config: { type: "iana-if-type:l3ipvlan" },
            "openconfig-if-ethernet:ethernet": { "openconfig-vlan:switched-vlan": { config: { "trunk-vlans": [5] } } },
          },
        ],
      },
    });
  });
});
