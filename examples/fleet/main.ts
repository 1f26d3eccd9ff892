import { readFileSync } from "node:fs";
import { App, HttpBackend, TerraformStack } from "cdktf";
import { Fleet, Interfaces, Vlan, type DeviceProps } from "cdktf-gnmi";

const sites: Record<string, Record<string, DeviceProps>> = JSON.parse(readFileSync("inventory.json", "utf8"));
const stateUrl = process.env.STATE_URL ?? "https://state.example.net/network";

const app = new App();

// Each site has its own state and its own lock, so sites deploy at the same time, from one machine or from many.
for (const [site, devices] of Object.entries(sites)) {
  const stack = new TerraformStack(app, site);
  // Any backend that locks will do. This one takes its login from TF_HTTP_USERNAME and TF_HTTP_PASSWORD.
  const address = `${stateUrl}/${site}`;
  new HttpBackend(stack, { address, lockAddress: address, unlockAddress: address });

  const fleet = new Fleet(stack, "switches", { username: "admin", passwordEnv: "SWITCH_PASSWORD", devices });
  for (const device of fleet.devices) {
    const users = new Vlan(device, "10", { name: `${site}-users` });
    new Interfaces(device, "ports", {
      interfaces: {
        "Ethernet1-46": { accessVlan: users },
        "Ethernet47-48": { description: "uplink", trunkVlans: [users] },
        Ethernet3: { description: "printer" },
      },
    });
  }
}

app.synth();
