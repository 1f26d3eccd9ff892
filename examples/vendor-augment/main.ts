// In this folder: npx cdktf-gnmi generate yang --out generated
// A device to try it on: npx cdktf-gnmi lab --devices 1 --port 9339 --yang yang
import { App, TerraformStack, TerraformVariable } from "cdktf";
import { Config, Device } from "cdktf-gnmi";
import { root } from "./generated/index.js";

const app = new App();
const stack = new TerraformStack(app, "vendor-augment");

// The defaults suit `cdktf-gnmi lab`. Leave out `tls: false` for a real device.
const login = { username: "admin", passwordEnv: "SWITCH_PASSWORD", tls: false };
const sw1 = new Device(stack, "SW1", { address: process.env.SW1_ADDRESS ?? "127.0.0.1:9339", ...login });

const spoolBytes = new TerraformVariable(stack, "spool_bytes", { type: "number", default: 8_000_000_000 });

// The vendor's nodes and identities are typed like the base model's, and get their module prefixes at synthesis.
new Config(sw1, "collector", {
  path: root.logging.collector({ host: "logs.example.net", port: 6514 }),
  value: {
    severity: "warning",
    transport: "quic",
    spool: { "max-bytes": spoolBytes.numberValue, compress: [null], "drop-percent": 12.5 },
  },
});
new Config(sw1, "source", { path: root.logging.sourceName, value: "sw1" });

app.synth();
