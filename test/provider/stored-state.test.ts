import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dataSources, resources } from "../../provider/resources";
import { addressesOn, labDevices, port, SWITCHED, UNIT0, workspace } from "../support/network";

const read = (name: string) => readFileSync(join(__dirname, "../fixtures/state/v1", name), "utf8");

describe("state in format 1", () => {
  it("covers every resource and data source", () => {
    const stored = new Set(JSON.parse(read("state.json")).resources.map(({ type }) => type));
    expect([...stored].sort()).toEqual([...resources, ...dataSources].map(({ name }) => name).sort());
  });

  it("plans nothing, and is destroyed as its private state says", async () => {
    const held = JSON.parse(read("devices.json"));
    const [sw1, sw2] = await labDevices({ devices: [{ config: held.SW1 }, { config: held.SW2 }], ports: 4 });
    const tf = workspace({ env: { TF_VAR_sw1: sw1.address, TF_VAR_sw2: sw2.address } }).write(read("main.tf"));
    tf.writeFile("terraform.tfstate", read("state.json"));
    const bare = (name: string) => ({ name, config: { name, type: "iana-if-type:ethernetCsmacd" } });

    const { code, changes, stderr } = await tf.plan();
    expect({ code, changes, stderr }).toEqual({ code: 0, changes: {}, stderr: "" });
    await tf.destroy();

    // Originals come back.
    expect(sw1.get(port("Ethernet1", "/config/description"))).toBe("printer");
    expect(sw1.get(port("Ethernet1", SWITCHED))).toEqual({ "interface-mode": "ACCESS", "access-vlan": 30 });
    expect(addressesOn(sw1, port("Ethernet1", UNIT0))).toEqual([]);
    expect(sw1.get("/system/ntp/servers/server/config")).toEqual([{ address: "192.0.2.99", prefer: true }]);
    // What was created goes whole, and what was found or kept stays.
    expect(sw1.get(port("Loopback1"))).toBeUndefined();
    expect(sw1.get("/network-instances/network-instance/name")).toEqual(["default"]);
    expect(sw1.get(port("Ethernet4"))).toEqual(bare("Ethernet4"));
    expect(addressesOn(sw1, port("Loopback2", UNIT0))).toEqual(["203.0.113.2/32"]);
    expect(sw1.get(port("Ethernet2", "/config/mtu"))).toBe(9000);
    // Only the private state knows of the attempted MTU, and of the secret's path.
    expect(sw1.get(port("Ethernet3"))).toEqual(bare("Ethernet3"));
    expect(sw1.get("/system/config")).toEqual({ "domain-name": "example.net" });

    const [fresh] = await labDevices({ ports: 4 });
    expect(sw2.leaves()).toEqual(fresh.leaves());
  });
});
