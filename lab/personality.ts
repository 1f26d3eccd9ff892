import type { Encoding, ModelData } from "../proto/gnmi";
import type { Schema } from "../provider/tree/schema";
import { MODELS, SCHEMA } from "./model/schema";

export const ETHERNET = "iana-if-type:ethernetCsmacd";
export const LAG = "iana-if-type:ieee8023adLag";
export const SVI = "iana-if-type:l3ipvlan";

/** What sets one kind of device apart from another. */
export interface Personality {
  readonly schema: Schema;
  readonly models: readonly ModelData[];
  readonly encodings: readonly Encoding[];
  readonly origins: readonly string[];
  readonly portName: (number: number) => string;
  readonly managementPort: string;
  readonly defaultInstance: string;
  /** The interfaces that can be created. */
  readonly logicalInterfaces: readonly { readonly name: RegExp; readonly type: string }[];
}

/** A device that does what the specifications say and no more. */
export const STRICT: Personality = {
  schema: SCHEMA,
  models: MODELS,
  encodings: ["JSON", "JSON_IETF"],
  origins: ["openconfig"],
  portName: (number) => `Ethernet${number}`,
  managementPort: "Management1",
  defaultInstance: "default",
  logicalInterfaces: [
    { name: /^Loopback\d+$/, type: "iana-if-type:softwareLoopback" },
    { name: /^Vlan\d+$/, type: SVI },
    { name: /^Port-Channel\d+$/, type: LAG },
    { name: /^Tunnel\d+$/, type: "iana-if-type:tunnel" },
  ],
};
