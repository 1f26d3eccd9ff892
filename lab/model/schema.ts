// The part of OpenConfig that the lab serves. It is written apart from the provider's model, so that each checks the other.
import type { ModelData } from "../../proto/gnmi";
import type { Schema } from "../../provider/tree/schema";
import { from, placeAll } from "./build";
import { interfaces } from "./interfaces";
import { networkInstances } from "./network-instances";
import { system } from "./system";

const ROOT = { name: "", module: "" };

export const SCHEMA: Schema = {
  kind: "container",
  ...ROOT,
  children: placeAll(
    {
      interfaces: from("openconfig-interfaces", interfaces),
      "network-instances": from("openconfig-network-instance", networkInstances),
      system: from("openconfig-system", system),
    },
    ROOT,
  ),
};

export const MODELS: readonly ModelData[] = Object.entries({
  "openconfig-interfaces": "3.8.1",
  "openconfig-if-ethernet": "2.18.0",
  "openconfig-if-aggregate": "2.4.6",
  "openconfig-if-ip": "3.9.0",
  "openconfig-vlan": "3.2.2",
  "openconfig-network-instance": "4.7.0",
  "openconfig-system": "3.1.0",
}).map(([name, version]) => ({ name, organization: "OpenConfig working group", version }));
