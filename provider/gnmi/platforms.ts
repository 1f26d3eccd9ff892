import type { Encoding } from "../../proto/gnmi";
import type { Json } from "../tree/json";
import type { Schema } from "../tree/schema";

/** How to write to one network operating system. Reading needs no profile. docs/platforms.md gives the sources. */
export interface Platform {
  readonly name: string;
  readonly port: number;
  /** Matches `organization name` of a model in the Capabilities reply. */
  readonly signature?: RegExp;
  /** The origin of OpenConfig paths. */
  readonly origin: string;
  /** The encodings to use, best first, if the device offers them. */
  readonly encodings: readonly Encoding[];
  /** The device's own models, where the user has given them. */
  readonly schema?: Schema;
  /** A Set value is wrapped in the name of its own node. */
  readonly wrapsValues: boolean;
  /** How a leaf-list is sent when it is replaced: as gNMI's typed scalars, or as JSON. */
  readonly leafValues: "typed" | "json";
  /**
   * What `ipv4/config/enabled` is for. `routes`: it makes a switchport routed. `explicit`: each address family that is
   * used must be enabled. `unused`: it is never sent.
   */
  readonly ipEnabled: "routes" | "explicit" | "unused";
  /** `name` and `type` go with every write to an interface, not only the first. */
  readonly repeatsType: boolean;
  /** Has OpenConfig's `switched-vlan`. */
  readonly switches: boolean;
  /** Has subinterfaces other than 0. */
  readonly subinterfaces: boolean;
  /** An addressed subinterface only works once it is attached to a network instance, if only the default one. */
  readonly attachesToDefault: boolean;
  /** Changing an interface's VRF clears its addresses. */
  readonly vrfClearsAddresses: boolean;
  /** A network instance calls subinterface 0 `name.0`, not `name`. */
  readonly namesUnitZero: boolean;
  /** A VLAN must exist before a port can carry it. */
  readonly needsVlans: boolean;
  /** Every physical port is in the configuration, configured or not. */
  readonly listsPorts: boolean;
  /** The network instance to use when the device shows none of type DEFAULT_INSTANCE. */
  readonly defaultInstance: string;
  /** What leaves of an interface read as when unset, where that is not the model's default. By path under the entry. */
  readonly defaults: Readonly<Record<string, Json>>;
  /** "Nothing there" can be a passing fault, so a whole top-level tree is asked for again before it counts as gone. */
  readonly emptyIsAmbiguous: boolean;
  readonly limits: {
    readonly pathsPerGet: number;
    /** Changes are only combined up to this size. One resource's change is never split. */
    readonly operationsPerSet: number;
    readonly concurrentRpcs: number;
    readonly rpcsPerMinute: number;
  };
}

const limits = { pathsPerGet: 20, operationsPerSet: Infinity, concurrentRpcs: 8, rpcsPerMinute: Infinity };

export const generic: Platform = {
  name: "generic",
  port: 9339,
  origin: "",
  encodings: ["JSON_IETF", "JSON"],
  wrapsValues: false,
  leafValues: "typed",
  ipEnabled: "unused",
  repeatsType: false,
  switches: true,
  subinterfaces: true,
  attachesToDefault: false,
  vrfClearsAddresses: false,
  namesUnitZero: false,
  needsVlans: false,
  listsPorts: false,
  defaultInstance: "DEFAULT",
  defaults: {},
  emptyIsAmbiguous: false,
  limits,
};

const vendor: Platform = { ...generic, origin: "openconfig", leafValues: "json", defaultInstance: "default" };

export const platforms: readonly Platform[] = [
  generic,
  {
    ...vendor,
    name: "eos",
    port: 6030,
    signature: /\barista/i,
    ipEnabled: "routes",
    vrfClearsAddresses: true,
    listsPorts: true,
    defaults: { "subinterfaces/subinterface/ipv4/config/enabled": false },
  },
  {
    ...vendor,
    name: "iosxr",
    port: 57400,
    signature: /Cisco-IOS-XR/i,
    origin: "",
    defaultInstance: "DEFAULT",
    emptyIsAmbiguous: true,
  },
  { ...vendor, name: "iosxe", signature: /Cisco-IOS-XE/i, listsPorts: true },
  {
    ...vendor,
    name: "nxos",
    port: 50051,
    signature: /Cisco-NX-OS/i,
    encodings: ["JSON", "JSON_IETF"],
    listsPorts: true,
    limits: { ...limits, pathsPerGet: 10, operationsPerSet: 20 },
  },
  {
    ...vendor,
    name: "junos",
    port: 32767,
    signature: /juniper|\bjunos|\bjnx-/i,
    repeatsType: true,
    namesUnitZero: true,
    defaultInstance: "DEFAULT",
    limits: { ...limits, pathsPerGet: 1 },
  },
  {
    ...vendor,
    name: "srlinux",
    port: 57400,
    signature: /\bsrl[_-]|srlinux/i,
    ipEnabled: "explicit",
    switches: false,
    attachesToDefault: true,
    namesUnitZero: true,
    limits: { ...limits, concurrentRpcs: 20, rpcsPerMinute: 60 },
  },
  {
    ...vendor,
    name: "sonic",
    port: 8080,
    signature: /\bsonic\b/i,
    wrapsValues: true,
    emptyIsAmbiguous: true,
    subinterfaces: false,
    needsVlans: true,
    listsPorts: true,
    defaults: { "config/mtu": 9100, "config/enabled": false },
    limits: { ...limits, pathsPerGet: 1 },
  },
];

export function detectPlatform(models: readonly { name: string; organization: string }[]): Platform {
  const score = ({ signature }: Platform): number =>
    models.filter(({ name, organization }) => signature?.test(`${organization} ${name}`)).length;
  // A device may carry a stray model of another vendor, so the most matches win.
  return platforms.reduce((best, platform) => (score(platform) > score(best) ? platform : best));
}
