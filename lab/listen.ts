import { once } from "node:events";
import { createServer, type AddressInfo, type Socket } from "node:net";
import { Server, status, type handleUnaryCall, type Metadata, type ServerCredentials } from "@grpc/grpc-js";
import { gnmiService } from "../proto/gnmi";
import type { Rpc } from "./faults";
import { formatAddress, LabError } from "./options";
import { Refusal } from "./refusal";

export interface Call {
  readonly metadata: Metadata;
  /** Settles when the client gives up or the connection closes. */
  readonly ended: Promise<void>;
  /** Destroys the connection that the call came on. */
  drop(): void;
}

export interface Handlers {
  /** Whether to take a new connection, given how many are open. */
  accept(open: number): boolean;
  handle(rpc: Rpc, call: Call): Promise<object>;
}

export interface Listener {
  readonly port: number;
  /** Drops every connection, as a power cut would. */
  close(): Promise<void>;
}

export interface Endpoint {
  readonly host: string;
  readonly port: number;
  readonly credentials: ServerCredentials;
  /** The largest request and reply. */
  readonly messageBytes: number | undefined;
}

/**
 * The lab owns the sockets and hands them to gRPC. That way a failure to bind keeps its error code, connections can be
 * cut, and a device that nobody dials costs no gRPC server.
 */
export async function listen(
  { host, port, credentials, messageBytes }: Endpoint,
  handlers: Handlers,
): Promise<Listener> {
  const sockets = new Set<Socket>();
  let server: Server | undefined;
  let injector: ReturnType<Server["createConnectionInjector"]> | undefined;
  const tcp = createServer({ noDelay: true }, (socket) => {
    if (!handlers.accept(sockets.size)) return void socket.on("error", () => undefined).resetAndDestroy();
    sockets.add(socket);
    socket.on("close", () => sockets.delete(socket)).on("error", () => socket.destroy());
    server ??= grpcServer(handlers, sockets, messageBytes);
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

function grpcServer(handlers: Handlers, sockets: ReadonlySet<Socket>, messageBytes: number | undefined): Server {
  const server = new Server({
    "grpc.enable_channelz": 0,
    "grpc.max_receive_message_length": messageBytes ?? 64 * 1024 * 1024,
    "grpc.max_send_message_length": messageBytes ?? -1,
  });
  const methods = (["Capabilities", "Get", "Set"] as const).map((rpc): [string, handleUnaryCall<object, object>] => [
    rpc,
    (call, reply) => {
      const peer = call.getPeer();
      const ended = new Promise<void>((resolve) => (call.cancelled ? resolve() : call.once("cancelled", resolve)));
      const drop = (): void => {
        for (const socket of sockets) if (peer === `${socket.remoteAddress}:${socket.remotePort}`) socket.destroy();
      };
      handlers.handle({ rpc, request: call.request }, { metadata: call.metadata, ended, drop }).then(
        (response) => reply(null, response),
        (error: unknown) => {
          if (error instanceof Refusal) reply({ code: status[error.code], details: error.message });
          else reply({ code: status.INTERNAL, details: String(error) });
        },
      );
    },
  ]);
  server.addService(gnmiService(), Object.fromEntries(methods));
  return server;
}
