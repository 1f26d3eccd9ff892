import { compileYangSources, formatProblem, YangError } from "../../../provider/yang/compile-yang";

/** A module whose prefix is its name. Its body starts at 2:1. */
export const yang = (name, body, version = "1.1") => ({
  file: `${name}.yang`,
  text: `module ${name} { yang-version ${version}; namespace "urn:${name}"; prefix ${name};\n${body}\n}`,
});

export const submodule = (name, owner, body) => ({
  file: `${name}.yang`,
  text: `submodule ${name} { yang-version 1.1; belongs-to ${owner} { prefix own; }\n${body}\n}`,
});

export const uses = (...names) => names.map((name) => `import ${name} { prefix ${name}; }`).join(" ");

/** `input` is the body of a module `m`, or sources. */
export const compile = (input, options = undefined) =>
  compileYangSources(typeof input === "string" ? [yang("m", input)] : input, options);

export const top = (input, options = undefined) => compile(input, options).schema.children;

export const warnings = (input, options = undefined) => compile(input, options).warnings.map(formatProblem);

export function refusal(input, options = undefined) {
  try {
    compile(input, options);
  } catch (error) {
    if (error instanceof YangError) return error.message;
    throw error;
  }
  throw new Error("It compiled.");
}
