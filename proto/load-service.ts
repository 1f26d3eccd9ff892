import type { MethodDefinition } from "@grpc/grpc-js";
import { common, parse, Root, type Type } from "protobufjs";
import { readProto } from "./read-proto";

export type Method = MethodDefinition<object, object>;

/** Parses a `.proto` file of this folder, and those it imports. Field names keep their spelling. */
export function loadProto(file: string, root: Root = new Root()): Root {
  const wellKnown = common.get(file);
  if (wellKnown) return Root.fromJSON(wellKnown, root);
  for (const imported of parse(readProto(file), root, { keepCase: true }).imports ?? []) loadProto(imported, root);
  return root;
}

/**
 * A service definition for grpc-js. Messages are plain objects: 64-bit numbers are decimal strings, enums are names,
 * repeated fields are always present once decoded, and other unset fields are left out.
 */
export function loadService(file: string, name: string): Record<string, Method> {
  const service = loadProto(file).lookupService(name);
  const methods = service.methodsArray.map((method): [string, Method] => {
    const request = service.lookupType(method.requestType);
    const response = service.lookupType(method.responseType);
    return [
      method.name,
      {
        path: `/${name}/${method.name}`,
        requestStream: method.requestStream ?? false,
        responseStream: method.responseStream ?? false,
        requestSerialize: encoder(request),
        requestDeserialize: decoder(request),
        responseSerialize: encoder(response),
        responseDeserialize: decoder(response),
      },
    ];
  });
  return Object.fromEntries(methods);
}

function encoder(type: Type): (message: object) => Buffer {
  return (message) => {
    const bytes = type.encode(type.fromObject(message)).finish();
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  };
}

function decoder(type: Type): (bytes: Buffer) => object {
  return (bytes) => type.toObject(type.decode(bytes), { longs: String, enums: String, arrays: true });
}
