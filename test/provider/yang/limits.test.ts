import fc from "fast-check";
import { YangError } from "../../../provider/yang/compile-yang";
import { compile, refusal, submodule, uses, yang } from "./support";

const series = (count, line) => Array.from({ length: count }, (_, at) => line(at, at + 1)).join("\n");

test.each([
  ["grouping g { container c { uses h; } } grouping h { uses g; }", 'grouping "g" depends on itself: g -> h -> g.'],
  ["typedef t { type union { type t; } } leaf a { type t; }", 'typedef "t" depends on itself: t -> t.'],
  ["identity i { base j; } identity j { base i; }", 'identity "i" depends on itself: i -> j -> i.'],
  ["feature f { if-feature f; } container c { if-feature f; }", 'feature "f" depends on itself: f -> f.'],
])("refuses the recursion in %s", (body, message) => expect(refusal(body)).toBe(`m.yang:2:1: ${message}`));

test.each([
  ["statements are nested more than 200 deep.", "container c {".repeat(100_000)],
  [
    "with its groupings expanded, the schema has over 2000000 nodes.",
    `uses g0; grouping g60; ${series(60, (a, b) => `grouping g${a} { uses g${b}; uses g${b}; }`)}`,
  ],
  [
    "grouping definitions are chained more than 200 deep.",
    `uses g0; ${series(5000, (a, b) => `grouping g${a} { uses g${b}; }`)}`,
  ],
  [
    "types are nested more than 200 deep.",
    `leaf a { type t0; } ${series(5000, (a, b) => `typedef t${a} { type t${b}; }`)}`,
  ],
  [
    "this union has over 1000 members.",
    `leaf a { type t0; } typedef t60 { type int8; } ${series(60, (a, b) => `typedef t${a} { type union { type t${b}; type t${b}; } }`)}`,
  ],
  [
    "with its leafrefs followed, this union has over 1000 members.",
    `leaf a60 { type int8; } ${series(60, (a, b) => `leaf a${a} { type union { ${`type leafref { path /a${b}; }`.repeat(2)} } }`)}`,
  ],
  ["leafrefs are chained more than 200 deep.", series(5000, (a, b) => `leaf a${a} { type leafref { path /a${b}; } }`)],
  [
    "the schema is nested more than 200 deep.",
    `container c; ${series(300, (_, b) => `augment ${"/c".repeat(b)} { container c; }`)}`,
  ],
  [
    "imports and includes are more than 200 deep.",
    Array.from({ length: 300 }, (_, at) => yang(`m${at}`, at < 299 ? uses(`m${at + 1}`) : "")),
  ],
])("stops with: %s", (message, input) => expect(refusal(input).replace(/^\w+\.yang:\d+:\d+: /, "")).toBe(message));

test("stops after 500 errors", () => {
  const lines = refusal(series(5000, (at) => `leaf a${at} { type missing; }`)).split("\n");
  expect(lines).toHaveLength(501);
  expect(lines.at(-1)).toBe("Stopped after 500 errors.");
});

test("mutated modules compile to plain JSON, or are refused with a place", () => {
  const sources = [
    yang(
      "a",
      `include s ; revision 2020-01-01 ; feature f ; identity i ; identity j { base i ; }
      typedef t { type union { type int8 { range "1..5|7" ; } type leafref { path "../k" ; } } default 1 ; }
      container c { list l { key k ; unique "v" ; leaf k { type string { length 1..max ; pattern 'x' ; } } leaf v { type t ; }
        uses g { refine h { default e ; } augment h { anydata z ; } } } } rpc r { input { uses g ; } }`,
    ),
    submodule(
      "s",
      "a",
      `grouping g { choice h { leaf e { if-feature "f or (not f)" ; type enumeration { enum x { value 1 ; } } }
      case d { leaf-list d { type decimal64 { fraction-digits 2 ; } default 1.5 ; } } } }`,
    ),
    yang(
      "b",
      `import a { prefix a ; } augment /a:c/a:l { when "k" ; leaf i { type identityref { base a:i ; } default a:j ; } }
      deviation /a:c/a:l/a:v { deviate replace { type bits { bit x ; } } }`,
    ),
  ];
  expect(compile(sources).warnings).toEqual([]);
  const pool = [
    ...new Set(sources.flatMap(({ text }) => text.split(/\s+/))),
    "",
    '"',
    "/*",
    "\\",
    "\0",
    "__proto__",
    '""',
    "/",
    "..",
  ];
  const edit = fc.tuple(fc.nat(2), fc.nat(500), fc.constantFrom(...pool));
  let compiled = 0;
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), fc.boolean(), (edits, choose) => {
    const tokens = sources.map(({ text }) => text.split(/\s+/));
    for (const [file, at, token] of edits) tokens[file][at % tokens[file].length] = token;
    let result;
    try {
      result = compile(
        sources.map(({ file }, at) => ({ file, text: tokens[at].join(" ") })),
        choose ? { modules: ["b"] } : {},
      );
    } catch (error) {
      if (!(error instanceof YangError)) throw error;
      expect(error.message).toMatch(/^(\w\.yang:1:\d+: |Module "b" is not)/);
      return;
    }
    compiled++;
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });
  fc.assert(property, { seed: 7950, numRuns: 3000 });
  expect(compiled).toBeGreaterThan(30);
});
