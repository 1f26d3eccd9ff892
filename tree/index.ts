// cdktf-gnmi/tree: YANG data as plain structs.
export type { Notification, TypedValue, Update } from "../proto/gnmi";
export { openconfigSchema } from "../provider/model/openconfig-schema";
export type * as openconfig from "../provider/model/structs";
export { invert, type Change } from "../provider/tree/change";
export { diff, equal, isSuperset, type Comparer, type DiffOptions } from "../provider/tree/diff";
export type { Json, JsonObject } from "../provider/tree/json";
export type { ListKeys } from "../provider/tree/list-keys";
export { marshal, unmarshal, type MarshalOptions } from "../provider/tree/marshal";
export { merge, type Conflict, type MergeOptions } from "../provider/tree/merge";
export { parseOriginPath, parsePath } from "../provider/tree/parse-path";
export { patch } from "../provider/tree/patch";
export type { Path, PathElem } from "../provider/tree/path";
export type { PathLike, Place } from "../provider/tree/place";
export { copy, get, getAll, prune, walk, type Found, type PruneOptions } from "../provider/tree/query";
export type * from "../provider/tree/schema";
export type { StructOptions } from "../provider/tree/struct";
export { TreeError } from "../provider/tree/tree-error";
export { validate, type ValidateOptions } from "../provider/tree/validate";
export { ViolationError, type Violation } from "../provider/tree/violation";
export {
  compileYang,
  compileYangSources,
  YangError,
  type CompiledYang,
  type CompileOptions,
  type YangSource,
} from "../provider/yang/compile-yang";
export { equalNotifications, fromNotifications, toNotifications, type NotificationOptions } from "./notifications";
export { formatPath, matchesPath } from "./paths";

// What the output of `generate` imports.
export { decodeSchema } from "../provider/tree/decode-schema";
export { rootPath, type ConfigPath, type StatePath, type TypedPath, type ValueOf } from "../provider/tree/typed-path";
