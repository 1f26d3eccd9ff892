import { compile, refusal, top, warnings, yang } from "./support";

const read = (argument) => top(`leaf a { type string; default\n${argument}; }`).a.default;

test.each([
  ["an unquoted string", "a/b:c+d", "a/b:c+d"],
  ["an unquoted string up to a comment", "abc// note\n", "abc"],
  ["single quotes, which keep everything", `'a\\n "b" \n  c'`, `a\\n "b" \n  c`],
  ["escapes", String.raw`"a\n\t\"\\n"`, 'a\n\t"\\n'],
  ["concatenation across comments", `"a" /* ; */ + // }\n 'b'+"c"`, "abc"],
  ["comment marks in a string", `"/* a */ // b"`, "/* a */ // b"],
  ["indentation up to the quote's column", `  "a  \n     b\n c\n\n   d "`, "a\n  b\nc\n\nd "],
  ["a tab as eight spaces", `  "a\n\tb"`, "a\n     b"],
  ["an escaped tab before a line break", `"a\\t\n b"`, "a\t\nb"],
  ["an empty string", `""`, ""],
])("reads %s", (_, argument, value) => expect(read(argument)).toBe(value));

test("keeps an unknown escape, with a warning in YANG 1.1 only", () => {
  const body = String.raw`leaf a { type string { pattern "\d"; } }`;
  expect(top(body).a.type.patterns).toEqual([{ pattern: "\\d" }]);
  expect(warnings(body)).toEqual([
    "m.yang:2:33: YANG 1.1 has no such escape, so the backslash is kept. Use single quotes.",
  ]);
  expect(warnings([yang("m", body, "1")])).toEqual([]);
});

test("ignores extensions and all that is in them", () => {
  expect(Object.keys(top("extension e; m:e x { leaf hidden; anything goes; } leaf a { m:e; type string; }"))).toEqual([
    "a",
  ]);
});

test("keeps descriptions when asked to", () => {
  const body = 'leaf a { type string; description "Text."; }';
  expect(top(body).a).not.toHaveProperty("description");
  expect(top(body, { descriptions: true }).a.description).toBe("Text.");
});

test.each([
  ["contaner a;", '2:1: "contaner" is not a YANG keyword. Did you mean "container"?'],
  ["leaf a;", '2:1: leaf "a" has no "type".'],
  ["container a { key b; }", '2:15: "key" is not allowed in "container".'],
  ["leaf a { type string; type int8; }", '2:23: "type" may appear only once in "leaf".'],
  ["container a { config yes; }", '2:15: "config" takes true or false, not "yes".'],
  ["container;", '2:1: "container" needs an argument.'],
  ['container "a\u009b b";', '2:1: "container" takes an identifier, not "a\\u009b b".'],
  ['description "a;', "2:13: this string has no closing quote."],
  ["/* a", '2:1: this comment has no closing "*/".'],
  ['description "a" + b;', '2:19: a quoted string must follow "+".'],
  ["container a container b;", '2:13: expected ";" or "{" to end "container", but found "c".'],
  ["container a {", '1:1: this "module" has no closing "}".'],
  ["}", "3:1: there is text after the end of the module."],
])("refuses %j", (body, message) => expect(refusal(body)).toBe(`m.yang:${message}`));

test("lists the problems of every file at once", () => {
  expect(refusal([yang("b", "leaf x;\nleaf y;"), { file: "a.yang", text: " " }]).split("\n")).toEqual([
    "a.yang:1:1: the file holds no module.",
    'b.yang:2:1: leaf "x" has no "type".',
    'b.yang:3:1: leaf "y" has no "type".',
  ]);
});

test("only warns of repeated prose", () => {
  expect(warnings("container a { description x; description y; }")).toEqual([
    'm.yang:2:30: "description" may appear only once in "container".',
  ]);
});

test("takes names that JavaScript objects have", () => {
  const { children } = JSON.parse(JSON.stringify(compile("container __proto__; container constructor;").schema));
  expect(Object.keys(children)).toEqual(["__proto__", "constructor"]);
});
