import { once } from "node:events";
import { createServer, type AddressInfo, type Socket } from "node:net";
import { Server, status, type handleUnaryCall, type Metadata, type ServerCredentials } from "@grpc/grpc-js";
import { gnmiService } from "../proto/gnmi";
import { formatAddress, LabError } from "./options";
import { Refusal } from "./refusal";

export type Handlers = Record<"Capabilities" | "Get" | "Set", (request: object, metadata: Metadata) => object>;

export interface Listener {
  readonly port: number;
  /** Drops every connection, as a power cut would. */
  close(): Promise<void>;
}

const SERVER_OPTIONS = { "grpc.enable_channelz": 0, "grpc.max_receive_message_length": 64 * 1024 * 1024 };

/**
 * The lab owns the sockets and hands them to gRPC. That way a failure to bind keeps its error code, connections can be
 * cut, and a device that nobody dials costs no gRPC server.
 */
export async function listen(
  { host, port, credentials }: { host: string; port: number; credentials: ServerCredentials },
  handlers: Handlers,
): Promise<Listener> {
  const sockets = new Set<Socket>();
  let server: Server | undefined;
  let injector: ReturnType<Server["createConnectionInjector"]> | undefined;
  const tcp = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on("close", () => sockets.delete(socket)).on("error", () => socket.destroy());
    server ??= grpcServer(handlers);
    injector ??= server.createConnectionInjector(credentials);
    injector.injectConnection(socket);
  });
  try {
    await once(tcp.listen({ host, port }), "listening");
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const reason = code === "EADDRINUSE" ? "the port is in use" : code === "EACCES" ? "permission denied" : code;
    throw new LabError(`Cannot listen on ${formatAddress(host, port)}: ${reason}.`, { cause });
  }
  return {
    port: (tcp.address() as AddressInfo).port,
    async close() {
      const closed = once(tcp.close(), "close");
      for (const socket of sockets) socket.destroy();
      await closed;
      server?.forceShutdown();
    },
  };
}

function grpcServer(handlers: Handlers): Server {
  const server = new Server(SERVER_OPTIONS);
  const methods = Object.entries(handlers).map(([name, handler]): [string, handleUnaryCall<object, object>] => [
    name,
    (call, reply) => {
      try {
        reply(null, handler(call.request, call.metadata));
      } catch (error) {
        if (error instanceof Refusal) reply({ code: status[error.code], details: error.message });
        else reply({ code: status.INTERNAL, details: String(error) });
      }
    },
  ]);
  server.addService(gnmiService(), Object.fromEntries(methods));
  return server;
}
