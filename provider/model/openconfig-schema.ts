// The part of OpenConfig that the interface resources read and write. A conformance test holds it to the public models.
import type { ContainerSchema, LeafSchema, LeafType, ListSchema, Scalar, Schema, SchemaNode } from "../tree/schema";

/** A node that is yet to learn its name, and its module unless it names one. */
type Declared = (name: string, module: string) => SchemaNode;
type Members = Record<string, Declared>;

function children(members: Members, module: string): Record<string, SchemaNode> {
  return Object.fromEntries(Object.entries(members).map(([name, declare]) => [name, declare(name, module)]));
}

function container(members: Members): Declared {
  return (name, module): ContainerSchema => ({ kind: "container", name, module, children: children(members, module) });
}

function leaf(type: LeafType, rest: { default?: Scalar; mandatory?: boolean } = {}): Declared {
  return (name, module): LeafSchema => ({ kind: "leaf", name, module, type, ...rest });
}

function leafref(path: string, target: LeafType): Declared {
  return leaf({ kind: "leafref", path, target, requireInstance: true });
}

/** An OpenConfig list: its key is a reference to the leaf of the same name in `config`. */
function list(key: string, type: LeafType, config: Members, rest: Members = {}): Declared {
  const members = {
    [key]: leafref(`../config/${key}`, type),
    config: container({ [key]: leaf(type), ...config }),
    ...rest,
  };
  return (name, module): ListSchema => ({
    kind: "list",
    name,
    module,
    keys: [key],
    children: children(members, module),
  });
}

/** An augment from another module. */
function from(module: string, declare: Declared): Declared {
  return (name) => declare(name, module);
}

function configured(config: Members, rest: Members = {}): Declared {
  return container({ config: container(config), ...rest });
}

function identities(module: string, names: string[]): LeafType {
  return { kind: "identityref", identities: names.map((name) => `${module}:${name}`) };
}

const string: LeafType = { kind: "string" };
const uint16: LeafType = { kind: "uint16" };
const uint32: LeafType = { kind: "uint32" };
const vlanId: LeafType = { kind: "uint16", range: [["1", "4094"]], typedefs: ["vlan-id"] };
const enabled = leaf({ kind: "boolean" }, { default: true });
const interfaceName = leafref("/interfaces/interface/name", string);

function family(version: 4 | 6, address: Members): Declared {
  const ip: LeafType = { kind: "string", typedefs: [`ipv${version}-address`] };
  return from(
    "openconfig-if-ip",
    configured({ enabled }, { addresses: container({ address: list("ip", ip, address) }) }),
  );
}

const addressFamilies: Members = {
  ipv4: family(4, {
    "prefix-length": leaf({ kind: "uint8", range: [["0", "32"]] }),
    type: leaf({ kind: "enumeration", names: ["PRIMARY", "SECONDARY"] }, { default: "PRIMARY" }),
  }),
  ipv6: family(6, {
    "prefix-length": leaf({ kind: "uint8", range: [["0", "128"]] }, { mandatory: true }),
    type: leaf({ kind: "enumeration", names: ["GLOBAL_UNICAST", "LINK_LOCAL_UNICAST"] }, { default: "GLOBAL_UNICAST" }),
  }),
};

const switchedVlan = from(
  "openconfig-vlan",
  configured({
    "interface-mode": leaf({ kind: "enumeration", names: ["ACCESS", "TRUNK"] }),
    "native-vlan": leaf(vlanId),
    "access-vlan": leaf(vlanId),
    "trunk-vlans": (name, module) => ({
      kind: "leaf-list",
      name,
      module,
      type: { kind: "union", types: [vlanId, { kind: "string", typedefs: ["vlan-range"] }] },
    }),
  }),
);

const subinterface = list(
  "index",
  uint32,
  { index: leaf(uint32, { default: 0 }), description: leaf(string), enabled },
  {
    ...addressFamilies,
    vlan: from(
      "openconfig-vlan",
      configured(
        { "vlan-id": leaf({ kind: "union", types: [vlanId, { kind: "string", typedefs: ["qinq-id"] }] }) },
        { match: container({ "single-tagged": configured({ "vlan-id": leaf(vlanId) }) }) },
      ),
    ),
  },
);

const interfaceTypes = ["ethernetCsmacd", "ieee8023adLag", "l3ipvlan", "softwareLoopback", "tunnel", "other"];

const interfaceList = list(
  "name",
  string,
  {
    type: leaf(identities("iana-if-type", interfaceTypes), { mandatory: true }),
    mtu: leaf(uint16),
    description: leaf(string),
    enabled,
  },
  {
    subinterfaces: container({ subinterface }),
    ethernet: from(
      "openconfig-if-ethernet",
      configured({ "aggregate-id": from("openconfig-if-aggregate", interfaceName) }, { "switched-vlan": switchedVlan }),
    ),
    aggregation: from(
      "openconfig-if-aggregate",
      configured(
        { "lag-type": leaf({ kind: "enumeration", names: ["LACP", "STATIC"] }) },
        { "switched-vlan": switchedVlan },
      ),
    ),
    "routed-vlan": from(
      "openconfig-vlan",
      configured({ vlan: leaf({ kind: "union", types: [uint16, string] }) }, addressFamilies),
    ),
  },
);

const instanceTypes = ["DEFAULT_INSTANCE", "L3VRF", "L2VSI", "L2P2P", "L2L3"];

const networkInstance = list(
  "name",
  string,
  { type: leaf(identities("openconfig-network-instance-types", instanceTypes), { mandatory: true }) },
  {
    interfaces: container({
      interface: list("id", string, {
        interface: interfaceName,
        subinterface: leafref(
          "/interfaces/interface[name=current()/../interface]/subinterfaces/subinterface/index",
          uint32,
        ),
      }),
    }),
    vlans: container({ vlan: list("vlan-id", vlanId, { name: leaf(string) }) }),
  },
);

export const openconfigSchema: Schema = {
  kind: "container",
  name: "",
  module: "",
  children: children(
    {
      interfaces: from("openconfig-interfaces", container({ interface: interfaceList })),
      "network-instances": from("openconfig-network-instance", container({ "network-instance": networkInstance })),
    },
    "",
  ),
};
