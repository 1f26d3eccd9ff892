import type { GetRequest, SetRequest } from "../proto/gnmi";
import type { RefusalCode } from "./refusal";

export type Rpc =
  | { readonly rpc: "Capabilities"; readonly request: object }
  | { readonly rpc: "Get"; readonly request: GetRequest }
  | { readonly rpc: "Set"; readonly request: SetRequest };

export type Fault =
  /** Destroys the connection: before handling, or after committing and before replying. */
  | { readonly fault: "drop"; readonly when: "before" | "after" }
  /** Never answers. */
  | { readonly fault: "hang"; readonly when: "before" | "after" }
  /** Waits, then handles the RPC even if the client has gone. */
  | { readonly fault: "delay"; readonly ms: number }
  | { readonly fault: "error"; readonly code: RefusalCode; readonly message: string }
  /** Commits a Set's first operations without validating the result, then fails (by default as INTERNAL). */
  | { readonly fault: "partial"; readonly operations: number; readonly code?: RefusalCode; readonly message?: string }
  /** Answers a Set OK and changes nothing. */
  | { readonly fault: "ignore" }
  /** Sends this message instead of handling the RPC. */
  | { readonly fault: "reply"; readonly response: object };

export type Interceptor = (rpc: Rpc) => Fault | undefined | void;
