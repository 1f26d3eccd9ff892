export { marshal, unmarshal } from "./marshal";
export type { Schema } from "./schema";
export { validate } from "./validate";

// What the output of `generate` imports.
export { decodeSchema } from "./decode-schema";
export { rootPath, type ConfigPath, type StatePath, type TypedPath, type ValueOf } from "./typed-path";
