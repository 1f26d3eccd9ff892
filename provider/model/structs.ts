// Typed structs for openconfig-schema.ts. They are type aliases, not interfaces, so that they count as JSON.

export type Address = {
  ip: string;
  config?: { ip?: string; "prefix-length"?: number; type?: string };
};

export type AddressFamily = {
  config?: { enabled?: boolean };
  addresses?: { address?: Address[] };
};

/** Where addresses live: a subinterface, or the `routed-vlan` of an SVI. */
export type Routed = { ipv4?: AddressFamily; ipv6?: AddressFamily };

export type SwitchedVlanConfig = {
  "interface-mode"?: "ACCESS" | "TRUNK";
  "access-vlan"?: number;
  "native-vlan"?: number;
  "trunk-vlans"?: (number | string)[];
};

export type Subinterface = Routed & {
  index: number;
  config?: { index?: number; description?: string; enabled?: boolean };
  vlan?: {
    config?: { "vlan-id"?: number | string };
    match?: { "single-tagged"?: { config?: { "vlan-id"?: number } } };
  };
};

export type Interface = {
  name: string;
  config?: { name?: string; type?: string; mtu?: number; description?: string; enabled?: boolean };
  subinterfaces?: { subinterface?: Subinterface[] };
  ethernet?: { config?: { "aggregate-id"?: string }; "switched-vlan"?: { config?: SwitchedVlanConfig } };
  aggregation?: { config?: { "lag-type"?: "LACP" | "STATIC" }; "switched-vlan"?: { config?: SwitchedVlanConfig } };
  "routed-vlan"?: Routed & { config?: { vlan?: number | string } };
};

export type InstanceInterface = {
  id: string;
  config?: { id?: string; interface?: string; subinterface?: number };
};

export type Vlan = { "vlan-id": number; config?: { "vlan-id"?: number; name?: string } };

export type NetworkInstance = {
  name: string;
  config?: { name?: string; type?: string };
  interfaces?: { interface?: InstanceInterface[] };
  vlans?: { vlan?: Vlan[] };
};
