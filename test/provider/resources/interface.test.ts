import { addressesOn, network, port, SWITCHED, UNIT0 } from "../../support/network";

const ROUTED = {
  description: "to SW2",
  enabled: false,
  mtu: 9000,
  ipv4_address: "198.51.100.0/31",
  ipv6_addresses: ["2001:DB8:0::1/64"],
};
const TRUNK = { native_vlan: 5, trunk_vlans: ["300..310", 100, "200-210", 101] };

describe("gnmi_interface, through Terraform", () => {
  it("creates, settles, and destroys only what it owns", async () => {
    const { device, tf, ports } = await network();
    device.update(port("Ethernet1", "/hold-time/config/up"), 50);
    device.update(port("Ethernet3", "/config/description"), "not ours");
    const before = device.leaves();
    ports({ Ethernet1: ROUTED, Ethernet2: TRUNK, Ethernet3: { access_vlan: 30, enabled: true } });

    expect((await tf.plan()).code).toBe(2);
    expect(device.sets).toEqual([]);
    await tf.apply();
    expect(device.get(port("Ethernet1", "/config"))).toMatchObject({
      description: "to SW2",
      enabled: false,
      mtu: 9000,
    });
    expect(addressesOn(device, port("Ethernet1", UNIT0))).toEqual(["198.51.100.0/31", "2001:db8::1/64"]);
    expect(device.get(port("Ethernet2", SWITCHED))).toEqual({
      "interface-mode": "TRUNK",
      "native-vlan": 5,
      "trunk-vlans": ["100..101", "200..210", "300..310"],
    });
    expect(device.get(port("Ethernet3", SWITCHED))).toEqual({ "interface-mode": "ACCESS", "access-vlan": 30 });
    expect(tf.state()["gnmi_interface.Ethernet1"]).toMatchObject({
      ...ROUTED,
      id: "Ethernet1",
      switchport: false,
      type: "ethernetCsmacd",
    });

    expect((await tf.plan()).code).toBe(0);
    await tf.destroy();
    expect(device.leaves()).toEqual(before);
  });

  it("shows drift in every attribute, and repairs it", async () => {
    const { device, tf, ports } = await network();
    await ports({
      Ethernet1: ROUTED,
      Ethernet2: TRUNK,
      Ethernet3: { access_vlan: 30 },
      Ethernet4: { switchport: false },
    }).apply();
    const wanted = device.leaves();
    device.edit({
      delete: [port("Ethernet1", `${UNIT0}/ipv4/addresses`), port("Ethernet1", "/config/enabled")],
      replace: { [port("Ethernet2", `${SWITCHED}/trunk-vlans`)]: [100] },
      update: {
        [port("Ethernet1", "/config")]: { description: "changed", mtu: 1500 },
        [port("Ethernet1", `${UNIT0}/ipv4/addresses/address[ip=203.0.113.1]/config/prefix-length`)]: 24,
        [port("Ethernet1", `${UNIT0}/ipv6/addresses/address[ip=2001:db8::1]/config/prefix-length`)]: 48,
        [port("Ethernet2", `${SWITCHED}/native-vlan`)]: 6,
        [port("Ethernet3", `${SWITCHED}/access-vlan`)]: 31,
        [port("Ethernet4", SWITCHED)]: { "interface-mode": "ACCESS" },
      },
    });

    const { changes } = await tf.plan();
    expect(Object.values(changes).map(({ before }) => before)).toMatchObject([
      {
        description: "changed",
        enabled: true,
        mtu: 1500,
        ipv4_address: "203.0.113.1/24",
        ipv6_addresses: ["2001:db8::1/48"],
      },
      { native_vlan: 6, trunk_vlans: ["100"] },
      { access_vlan: 31 },
      { switchport: true },
    ]);
    await tf.apply();
    expect(device.leaves()).toEqual(wanted);
  });

  it("takes other spellings, and other people's leaves, for no difference", async () => {
    const { device, tf, ports } = await network();
    await ports({ Ethernet1: ROUTED, Ethernet2: { trunk_vlans: ["10-12", 20] } }).apply();
    device.replace(port("Ethernet2", `${SWITCHED}/trunk-vlans`), [20, 12, "10..11"]);
    device.update(port("Ethernet2", "/config/mtu"), 9100);
    device.update(port("Ethernet1", `${UNIT0}/ipv4/addresses/address[ip=203.0.113.1]/config/prefix-length`), 24);
    ports({
      Ethernet1: { ...ROUTED, ipv6_addresses: ["2001:db8::0:1/64"] },
      Ethernet2: { trunk_vlans: [10, "11..12", 20] },
    });
    expect((await tf.plan()).code).toBe(0);
  });

  it("deletes an attribute that leaves the configuration, and sends nothing else", async () => {
    const { device, ports } = await network();
    await ports({ Ethernet1: { description: "a", mtu: 9000 } }).apply();
    await ports({ Ethernet1: { mtu: 9000 } }).apply();
    expect(device.sets).toMatchObject([
      { delete: [port("Ethernet1", "/config/description")], replace: [], update: [] },
    ]);
  });

  it("switches between every two modes in one Set, in place", async () => {
    const { device, tf, ports } = await network();
    const modes = {
      routed: [
        { ipv4_address: "192.0.2.129/30", ipv6_addresses: ["2001:db8::1/64"] },
        undefined,
        ["192.0.2.129/30", "2001:db8::1/64"],
      ],
      access: [{ access_vlan: 10 }, { "interface-mode": "ACCESS", "access-vlan": 10 }, []],
      trunk: [
        { trunk_vlans: [20], native_vlan: 2 },
        { "interface-mode": "TRUNK", "trunk-vlans": [20], "native-vlan": 2 },
        [],
      ],
    };
    for (const mode of ["routed", "access", "trunk", "routed", "trunk", "access", "routed"]) {
      const [attributes, switched, addresses] = modes[mode];
      const { text } = await ports({ Ethernet1: attributes }).apply();
      expect(text).toContain("0 destroyed");
      expect(text).not.toContain("Warning");
      expect(device.sets).toHaveLength(1);
      expect(device.get(port("Ethernet1", SWITCHED))).toEqual(switched);
      expect(addressesOn(device, port("Ethernet1", UNIT0))).toEqual(addresses);
    }
    expect((await tf.plan()).code).toBe(0);
  });

  it("warns of live values that it will overwrite or delete, port by port", async () => {
    const { device, tf, ports } = await network();
    device.update(port("Ethernet1", "/config/description"), "uplink");
    device.update(port("Ethernet2", `${UNIT0}/ipv4/addresses/address[ip=203.0.113.1]/config/prefix-length`), 24);
    const { text } = await ports({
      Ethernet1: { description: "desk" },
      Ethernet2: { ipv4_address: "203.0.113.9/24" },
    }).plan();
    expect(text).toContain("Warning: Live configuration will change on SW1 Ethernet1");
    expect(text).toContain(`${port("Ethernet1", "/config/description")}: "uplink" -> "desk"`);
    expect(text).toContain("Warning: Live configuration will change on SW1 Ethernet2");
    expect(text).toContain("address[ip=203.0.113.1]/config/prefix-length: 24 -> (deleted)");
    await tf.apply();
    expect(addressesOn(device, port("Ethernet2", UNIT0))).toEqual(["203.0.113.9/24"]);
  });

  it("warns of the new port's live values when a change of name replaces the resource", async () => {
    const { device, configure } = await network();
    device.update(port("Ethernet2", "/config/description"), "uplink");
    await configure({ gnmi_interface: { it: { name: "Ethernet1", description: "desk" } } }).apply();
    const { text } = await configure({ gnmi_interface: { it: { name: "Ethernet2", description: "desk" } } }).plan();
    expect(text).toContain("must be replaced");
    expect(text.match(/Warning: .*? Ethernet\d/g)).toEqual([
      "Warning: Live configuration will change on SW1 Ethernet2",
    ]);
  });

  it("imports every attribute that is not at its default", async () => {
    const { device, tf, ports } = await network();
    device.update(port("Ethernet2", "/config"), { description: "old", enabled: true });
    device.update(port("Ethernet2", SWITCHED), { "interface-mode": "TRUNK", "trunk-vlans": [7, 5, 6] });
    ports({ Ethernet2: { description: "old", trunk_vlans: ["5..7"] } });
    await tf.import("gnmi_interface.Ethernet2", "Ethernet2");
    expect(tf.state()["gnmi_interface.Ethernet2"]).toMatchObject({
      description: "old",
      enabled: null,
      trunk_vlans: ["5-7"],
    });
    expect((await tf.plan()).code).toBe(0);
    expect(device.sets).toEqual([]);

    ports({ Ethernet80: {} });
    await expect(tf.import("gnmi_interface.Ethernet80", "Ethernet80")).rejects.toThrow(
      "Nothing to import at SW1 Ethernet80",
    );
  });

  it("keeps a port up when its resource is renamed", async () => {
    const { device, configure } = await network();
    const settings = { name: "Ethernet1", access_vlan: 10 };
    await configure({ gnmi_interface: { old: { ...settings, lifecycle: { create_before_destroy: true } } } }).apply();
    await configure({ gnmi_interface: { old: { ...settings, lifecycle: { create_before_destroy: true } } } }).apply([
      "-replace=gnmi_interface.old",
    ]);
    expect(device.sets).toEqual([]);
    await configure({ gnmi_interface: { renamed: settings } }).apply();
    expect(device.get(port("Ethernet1", SWITCHED))).toEqual({ "interface-mode": "ACCESS", "access-vlan": 10 });
  });

  it("plans with unknown values, the provider's own included", async () => {
    const { device, tf } = await network();
    tf.write(`
      resource "terraform_data" "later" { input = { address = "${device.address}", vlan = 30 } }
      provider "gnmi" {
        address  = terraform_data.later.output.address
        username = "admin"
        password = "admin"
        tls      = false
      }
      resource "gnmi_interface" "a" {
        name        = "Ethernet\${terraform_data.later.output.vlan - 29}"
        trunk_vlans = [5, terraform_data.later.output.vlan]
      }
      resource "gnmi_interface" "b" {
        name        = "Ethernet2"
        access_vlan = terraform_data.later.output.vlan
      }`);
    expect((await tf.apply()).text).toContain("Warning: Device not yet known for Ethernet2");
    expect(device.get(port("Ethernet1", `${SWITCHED}/trunk-vlans`))).toEqual([5, 30]);
    expect(device.get(port("Ethernet2", `${SWITCHED}/access-vlan`))).toBe(30);
    expect((await tf.plan()).code).toBe(0);
  });
});
