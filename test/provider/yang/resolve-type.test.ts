import { refusal, top, uses, warnings, yang } from "./support";

const typeOf = (type, rest = "") => top(`leaf a { type ${type} } ${rest}`).a.type;

test("min and max are those of the type that is restricted", () => {
  expect(
    typeOf('u { range "min..2 | 9..max"; }', 'typedef u { type t; } typedef t { type int64 { range "1..max"; } }'),
  ).toEqual({
    kind: "int64",
    range: [
      ["1", "2"],
      ["9", "9223372036854775807"],
    ],
    typedefs: ["u", "t"],
  });
  expect(typeOf('decimal64 { fraction-digits 2; range "min..-0.50|1"; }').range).toEqual([
    ["-92233720368547758.08", "-0.5"],
    ["1.0", "1.0"],
  ]);
});

test("patterns add up, and lengths narrow", () => {
  const base = "typedef t { type string { length 1..9; pattern 'a.*'; } }";
  expect(typeOf("t { length min..3; pattern ab { modifier invert-match; } }", base)).toEqual({
    kind: "string",
    length: [["1", "3"]],
    patterns: [{ pattern: "a.*" }, { pattern: "ab", invert: true }],
    typedefs: ["t"],
  });
});

test("enumerations and bits can be narrowed, and bits go by position", () => {
  expect(typeOf("t { enum y; }", "typedef t { type enumeration { enum x; enum y; } }").names).toEqual(["y"]);
  const bits = "typedef t { type bits { bit x { position 5; } bit y; bit z { position 0; } } }";
  expect(typeOf("t { bit y; bit z; }", bits).names).toEqual(["z", "y"]);
});

test("a typedef is looked up where it is written, not where its grouping is used", () => {
  const { c } = top([
    yang("a", "typedef t { type int8; } grouping g { typedef u { type t; } leaf x { type a:u; } }"),
    yang("b", `${uses("a")} container c { typedef t { type string; } uses a:g; leaf y { type t; } }`),
  ]);
  expect([c.children.x.type.kind, c.children.x.module, c.children.y.type.kind]).toEqual(["int8", "b", "string"]);
});

test("an identityref takes what derives from all of its bases", () => {
  const identities = "identity p; identity q; identity r { base p; } identity s { base r; base q; }";
  expect(typeOf("identityref { base p; }", identities).identities).toEqual(["m:r", "m:s"]);
  expect(typeOf("identityref { base p; base q; }", identities).identities).toEqual(["m:s"]);
});

test("equal types and equal uses of a grouping are one object", () => {
  const { a, b, c, d } = top(`leaf a { type int8 { range 1; } } leaf b { type int8 { range 1; } }
    grouping g { container x { leaf y { type string; } } } container c { uses g; } container d { uses g; }`);
  expect(a.type).toBe(b.type);
  expect(c.children.x).toBe(d.children.x);
});

test.each([
  ["strng;", '2:10: type "strng" is not defined. Did you mean "string"?'],
  ["xyz:t;", '2:10: no import has the prefix "xyz".'],
  ["uint8 { range 1..256; }", '2:23: range "1..256" goes beyond 0..255, which is all that its base type allows.'],
  ["uint8 { range 5|1; }", '2:23: range "5|1" is not in ascending order.'],
  ["uint8 { range 1.5; }", '2:23: range "1.5" is not valid for this type.'],
  ["uint8 { length 1; }", '2:23: "length" does not apply to type "uint8".'],
  ["decimal64;", '2:10: type decimal64 needs "fraction-digits".'],
  ["enumeration { enum x; enum x; }", '2:37: enum "x" is defined twice.'],
  ["t { enum dwn; }", '2:19: enum "dwn" is not in the base type. Did you mean "down"?'],
])("refuses type %s", (type, message) => {
  expect(refusal(`leaf a { type ${type} } typedef t { type enumeration { enum down; } }`)).toBe(`m.yang:${message}`);
});

describe("defaults", () => {
  test.each([
    ["uint8;", "0x1F", 31],
    ["int8;", "-010", -8],
    ["uint64;", "18446744073709551615", "18446744073709551615"],
    ["decimal64 { fraction-digits 3; }", "+01.50", "1.5"],
    ["boolean;", "false", false],
    ["bits { bit x; bit y; }", "y  x", "x y"],
    ["identityref { base p; }", "r", "m:r"],
    ["union { type uint8; type string; }", "5", 5],
    ["union { type uint8; type string; }", "300", "300"],
    ["union { type string { pattern '[a-z]+'; } type uint8; }", "5", 5],
    ["leafref { path ../b; }", "7", 7],
    ["instance-identifier;", "/m:l[m:k='m:1']/m:v", "/m:l[k='m:1']/v"],
  ])("of type %s, %s is spelt %j", (type, text, value) => {
    const rest = "identity p; identity r { base p; } leaf b { type int32; }";
    expect(top(`leaf a { type ${type} default "${text}"; } ${rest}`).a.default).toBe(value);
  });

  test("come from a typedef, except for keys and mandatory leaves", () => {
    const { children } = top(`typedef t { type int8; default 3; }
      list l { key k; leaf k { type t; } leaf a { type t; } leaf b { type t; mandatory true; } leaf-list c { type t; } }`).l;
    expect(Object.values(children).map((node) => node.default)).toEqual([undefined, 3, undefined, [3]]);
  });

  test("are dropped with a warning if they do not fit", () => {
    const body = "leaf a { type uint8; default 256; }";
    expect(top(body).a).not.toHaveProperty("default");
    expect(warnings(body)).toEqual(['m.yang:2:22: the default "256" does not fit the type of "a", so it is ignored.']);
  });
});

describe("leafrefs", () => {
  test("keep predicates, lose prefixes, see through choices and end at a real type", () => {
    const { a } = top(`list l { key k; leaf k { type int8; } choice c { leaf v { type leafref { path ../k; } } } }
      leaf b { type int8; } leaf a { type leafref { path "/m:l[m:k = current()/../m:b]/m:v"; require-instance false; } }`);
    expect(a.type).toEqual({
      kind: "leafref",
      path: "/l[k=current()/../b]/v",
      target: { kind: "int8" },
      requireInstance: false,
    });
  });

  test("are followed from each place where a typedef is used", () => {
    const { x, y } = top(`typedef r { type union { type leafref { path ../t; } type empty; } }
      container x { leaf t { type int8; } leaf a { type r; } } container y { leaf t { type string; } leaf a { type r; } }`);
    expect([x, y].map(({ children }) => children.a.type.types[0].target.kind)).toEqual(["int8", "string"]);
  });

  test("only warn when they dangle", () => {
    const body = "leaf a { type leafref { path /gone; } }";
    expect(top(body).a.type.requireInstance).toBe(false);
    expect(warnings(body)).toEqual(['m.yang:2:25: the path "/gone" leads to no leaf, so any value is accepted.']);
  });

  test("may not form a cycle", () => {
    expect(refusal("leaf a { type leafref { path ../b; } } leaf b { type leafref { path ../a; } }")).toBe(
      'm.yang:2:1: the leafref of "a" leads back to it.',
    );
  });
});
