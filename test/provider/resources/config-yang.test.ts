import { join } from "node:path";
import { Driver } from "../../support/driver";
import { labDevices, network, workspace } from "../../support/network";

const yang = [join(__dirname, "../../fixtures/yang/filter")];
const rules = (...seqs) => seqs.map((seq) => ({ seq, action: "deny" }));
const filter = (value, more = {}) => ({ path: "/filter", value: JSON.stringify(value), ...more });

async function modelled(settings: object = { yang_dirs: yang }) {
  const [device] = await labDevices({ yang });
  process.env.GNMI_CACHE_DIR = workspace().dir;
  return {
    device,
    driver: new Driver(device, "gnmi_config", settings),
    order: () => device.get("/filter/rule").map(({ seq }) => seq),
  };
}

it("validates in the plan, through Terraform, and lists every fault", async () => {
  const { device, configure } = await network({ yang }, { yang_dirs: yang });
  const { code, text } = await configure({
    gnmi_config: { a: filter({ enabeld: true, rule: rules(1000) }) },
  }).tryApply();
  expect(text).toContain("value does not fit the models in yang_dirs:");
  expect(text).toMatch(/enabeld.*Did you mean "?enabled"?/);
  expect(text).toMatch(/rule\[seq=1000\]\/seq: .*999/);
  expect([code, device.sets]).toEqual([1, []]);
});

it("points at the line of a YANG file that does not compile", async () => {
  const folder = workspace();
  const file = folder.writeFile(
    "yang/bad.yang",
    'module bad {\n  namespace "urn:bad"; prefix b;\n  leaf a { type strng; }\n}',
  );
  const { driver } = await modelled({ yang_dirs: [join(folder.dir, "yang")] });
  expect((await driver.plan(filter({}))).errors).toEqual([expect.stringContaining(`${file}:3:`)]);
});

it("takes prefixes, defaults, presence and 64-bit numbers from the models", async () => {
  const { device, driver } = await modelled();
  const config = {
    path: "/filter",
    value: '{"enabled": true, "budget": 18446744073709551615, "logging": {}, "rule": [{"seq": "5", "action": "deny"}]}',
  };
  await driver.must(config);
  expect(device.get("/filter")).toMatchObject({
    budget: "18446744073709551615",
    logging: {},
    rule: [{ seq: 5, action: "example-filter:deny" }],
  });
  device.delete("/filter/enabled");
  expect((await driver.plan(config)).changes).toBe(false);
  await driver.must(null);
  expect(device.get("/filter")).toBeUndefined();
});

it("keeps a list that is ordered by the user in order, remaking only what is out of place", async () => {
  const { device, driver, order } = await modelled();
  await driver.must(filter({ rule: rules(1, 2, 3) }));
  device.update("/filter/rule[seq=2]/remark", "not ours");
  await driver.must(filter({ rule: rules(1, 3, 9, 2) }));
  expect([order(), device.sets[1].delete]).toEqual([[1, 3, 9, 2], ["/filter/rule[seq=2]"]]);
  expect(device.get("/filter/rule[seq=2]/remark")).toBe("not ours");

  device.replace("/filter", { rule: rules(3, 1, 9, 2) });
  await driver.must(filter({ rule: rules(1, 3, 9, 2) }));
  expect(order()).toEqual([1, 3, 9, 2]);
});

it("manages the same list without models, given its keys", async () => {
  const { device, driver, order } = await modelled({});
  const rule = (seq, remark?) => ({ seq, action: "example-filter:deny", remark });
  const config = (...rule) => filter({ rule }, { path: "/example-filter:filter", list_keys: { rule: ["seq"] } });
  device.update("/filter", { rule: rules(7) });
  await driver.must(config(rule(1), rule(2)));
  await driver.must(config(rule(2, "kept")));
  expect([order(), device.get("/filter/rule[seq=2]/remark")]).toEqual([[7, 2], "kept"]);
  expect((await driver.plan(config(rule(2, "kept")))).changes).toBe(false);
});
