import { join } from "node:path";
import * as constructs from "../../constructs";
import { root } from "../cdktf/project";
import { labDevices, port } from "../support/network";
import type { Consumer } from "./consumer";

const YANG = join(root, "examples/vendor-augment/yang");

/** Generates typed paths, compiles a strict program with them, and applies its synthesis to a lab device. */
export async function deployTypedProgram(consumer: Consumer, framework: string, entryPoint: string) {
  expect((await consumer.exportsOf(entryPoint)).sort()).toEqual(Object.keys(constructs).sort());

  const [device] = await labDevices({ yang: [YANG] });
  const [plain] = await labDevices();
  await consumer.command("generate", YANG, "--out", "generated");
  consumer.write(
    "main.ts",
    `import { App, TerraformStack, TerraformVariable, type TerraformResource } from "${framework}";
    import { Config, Device, Interface } from "${entryPoint}";
    import { root } from "./generated/index.js";

    const app = new App();
    const stack = new TerraformStack(app, "campus");
    const login = { username: "admin", passwordEnv: "LAB_PASSWORD", tls: false };
    const sw1 = new Device(stack, "SW1", { address: "${device.address}", ...login });
    const sw2 = new Device(stack, "SW2", { address: "${plain.address}", ...login });
    const name = new TerraformVariable(stack, "name", { default: "sw1" });
    const uplink: TerraformResource = new Interface(sw2, "Ethernet1", { description: "made with ${framework}" });
    new Config(sw1, "source", { path: root.logging.sourceName, value: name.stringValue, dependsOn: [uplink] });
    app.synth();

    export function mistakes(): void {
      // @ts-expect-error The leaf holds a string.
      new Config(sw1, "typed", { path: root.logging.sourceName, value: 5 });
      // @ts-expect-error The framework's own props are typed too.
      new Interface(sw2, "Ethernet2", { dependsOn: 5 });
    }`,
  );
  expect(await consumer.compile("main.ts")).toEqual([]);
  expect(await consumer.node("built/main.js")).toMatchObject({ code: 0, stderr: "" });

  await consumer.deploy("cdktf.out/stacks/campus");
  expect(device.get("/logging/source-name")).toBe("sw1");
  expect(plain.get(port("Ethernet1", "/config/description"))).toBe(`made with ${framework}`);
}
