import { App, TerraformStack } from "cdktf";
import { Device, Interface, Link } from "cdktf-gnmi";

const app = new App();
const stack = new TerraformStack(app, "two-switches");

// The defaults suit `cdktf-gnmi lab`. Leave out `tls: false` for a real device.
const login = { username: "admin", passwordEnv: "SWITCH_PASSWORD", tls: false };
const sw1 = new Device(stack, "SW1", { address: process.env.SW1_ADDRESS ?? "127.0.0.1:9339", ...login });
const sw2 = new Device(stack, "SW2", { address: process.env.SW2_ADDRESS ?? "127.0.0.1:9340", ...login });

new Link(stack, "core", {
  a: { device: sw1, name: "Ethernet1" },
  b: { device: sw2, name: "Ethernet1" },
  subnet: "198.51.100.0/31",
  mtu: 9000,
});
new Interface(sw1, "Ethernet2", { description: "hypervisor", trunkVlans: [100, "200-210"] });
new Interface(sw2, "Ethernet2", { description: "printer", accessVlan: 100 });

app.synth();
