import { connectionTo, network, port } from "../../support/network";

describe("bad input, through Terraform", () => {
  it("names each bad attribute and the fix, before any RPC", async () => {
    const { device, ports } = await network();
    const { code, text } = await ports({
      Ethernet1: { access_vlan: 5000 },
      Ethernet2: { ipv4_address: "192.0.2.300/24" },
      Ethernet3: { ipv4_address: "192.0.2.129/30", access_vlan: 10 },
      Ethernet4: { trunk_vlans: [] },
      Ethernet5: { trunk_vlans: ["20-10"] },
    }).tryApply();
    expect(code).toBe(1);
    for (const message of [
      "Error: Invalid access VLAN",
      "Ethernet1: access_vlan is 5000, but a VLAN id runs from 1 to 4094.",
      'Ethernet2: ipv4_address is "192.0.2.300/24", but it must be an IPv4 address with a prefix length, such as "192.0.2.1/24".',
      "Ethernet3: ipv4_address and access_vlan are both set, but a port is either routed or switched. Remove one of them.",
      "Ethernet4: trunk_vlans is empty, but in OpenConfig a trunk without a list carries every VLAN.",
      'Ethernet5: trunk_vlans holds "20-10", but a range runs from low to high.',
    ]) {
      expect(text).toContain(message);
    }
    expect([...device.gets, ...device.sets]).toEqual([]);
  });

  it("tries a wrong password once, and does not print it", async () => {
    const { device, tf, ports } = await network({}, { password: "hunter2-wrong" });
    const { code, text } = await ports({ Ethernet1: { mtu: 9000 }, Ethernet2: { mtu: 9000 } }).tryApply();
    expect(code).toBe(1);
    expect(text).toContain(`SW1 (${device.address}) Ethernet1: The device refused the login with username "admin"`);
    expect(text).not.toContain("hunter2-wrong");
    expect(device.failedLogins).toBe(1);
    expect(tf.state()).toEqual({});
  });

  it("never takes a device that is down for one without the resource", async () => {
    const { device, tf, ports } = await network({}, { retries: 1 });
    await ports({ Ethernet1: { mtu: 9000 } }).apply();
    const state = tf.state();
    await device.stop();
    const refreshed = await tf.tryApply();
    expect(refreshed.code).toBe(1);
    expect(refreshed.text).toContain("Error: Cannot reach SW1 Ethernet1");
    expect(refreshed.text).toContain("Check the address and port, and that the device's gNMI server is running.");
    expect(tf.state()).toEqual(state);
  });

  it("plans a new resource on a device that is down, and leaves nothing tainted when the apply fails", async () => {
    const { device, tf, ports } = await network({}, { retries: 0 });
    await device.stop();
    const { code, text } = await ports({ Ethernet1: { mtu: 9000 } }).tryApply();
    expect(text).toContain("Warning: Cannot reach SW1 Ethernet1");
    expect(text).toContain("Plan: 1 to add");
    expect(text).toContain("Error: Cannot reach SW1 Ethernet1");
    expect(code).toBe(1);
    expect(tf.state()).toEqual({});
  });

  it("passes on the device's own words, and keeps the state, when it refuses", async () => {
    const { device, tf, ports } = await network();
    await ports({ Ethernet1: { mtu: 9000 } }).apply();
    const [state, leaves] = [tf.state(), device.leaves()];
    const { text } = await ports({ Ethernet1: { mtu: 1600, type: "other" }, Ethernet81: { mtu: 9000 } }).tryApply();
    expect(text).toContain(`Ethernet1: The device refused the Set (INVALID_ARGUMENT: ${port("Ethernet1")}`);
    expect(text).toContain('The device shows no port "Ethernet81". Did you mean "Ethernet1"?');
    expect([tf.state(), device.leaves()]).toEqual([state, leaves]);
  });

  it("refuses two resources that want different things of one port", async () => {
    const { device, configure } = await network();
    const { code, text } = await configure({
      gnmi_interface: {
        a: { name: "Ethernet1", mtu: 9000 },
        b: { name: "Ethernet1", mtu: 1500, depends_on: ["gnmi_interface.a"] },
        c: { name: "Ethernet2", access_vlan: 5 },
        d: { name: "Ethernet2", ipv4_address: "192.0.2.129/30", depends_on: ["gnmi_interface.c"] },
      },
    }).tryApply();
    expect(code).toBe(1);
    expect(text).toContain(
      `This resource wants ${port("Ethernet1", "/config/mtu")} to be 1500, and another wants 9000.`,
    );
    expect(text).toContain("This resource wants the mode of Ethernet2 to be routed, and another wants access.");
    expect(device.sets).toEqual([]);
  });

  it("takes arguments from the environment, and says which variable is missing", async () => {
    const { device, tf } = await network();
    const { address } = connectionTo(device);
    tf.write({
      provider: { gnmi: { password_env: "SW1_PASSWORD" } },
      resource: { gnmi_interface: { a: { name: "Ethernet1", mtu: 9000 } } },
    });
    const env = { GNMI_ADDRESS: address, GNMI_USERNAME: "admin", GNMI_TLS: "false" };
    expect((await tf.tryApply([], env)).text).toContain(
      `${address}: password_env names SW1_PASSWORD, which is not set.`,
    );
    await tf.apply([], { ...env, SW1_PASSWORD: "admin" });
    expect(device.get(port("Ethernet1", "/config/mtu"))).toBe(9000);
  });
});
