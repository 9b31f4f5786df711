import type { Dialect, SiteRule } from "../../sites/dialect.js";

/** Socket.IO fires these itself, and throws where a program emits one. */
export const reservedEvents: readonly string[] = [
  "connect",
  "connect_error",
  "disconnect",
  "disconnecting",
  "newListener",
  "removeListener",
];
/** The events whose listeners wait for the library, whatever a program emits. */
export const libraryEvents: readonly string[] = [...reservedEvents, "error"];

const listen = ["on", "once", "addListener", "prependListener", "prependOnceListener", "addEventListener"];
const stopListening = ["off", "removeListener", "removeAllListeners", "removeEventListener"];
const narrowing = ["to", "in", "except", "local", "timeout", "volatile", "compress"];
const connections = [
  { methods: ["on", "once"], text: ["connection", "connect"], kind: "serverSocket" },
  { methods: ["use"], kind: "serverSocket" },
];

/** The sites of one direction. Its table has the name of the side that listens. */
function direction(table: string, listener: string, senders: readonly string[]): SiteRule[] {
  return [
    { role: "registration", table, receiver: [listener], callee: listen },
    { role: "registration", table, receiver: [listener], callee: ["onAny", "prependAny"], handler: 0, compared: 0 },
    { role: "removal", table, receiver: [listener], callee: stopListening },
    { role: "call", table, receiver: senders, callee: "emit" },
    { role: "call", table, receiver: senders, callee: "emitWithAck", callback: "added" },
    { role: "call", table, receiver: senders, callee: "send", fixedName: "message" },
  ];
}

/** A method of a NestJS gateway. Without decorators, it gets the socket and then the message. */
export const gatewayRule: SiteRule = {
  role: "registration",
  table: "server",
  callee: "@nestjs/websockets#SubscribeMessage",
  decorator: { picks: ["MessageBody"], harmless: ["ValidationPipe"], injected: 1 },
};

export const socketIo: Dialect = {
  name: "socket.io",
  packages: ["socket.io", "socket.io-client", "nuxt-socket-io", "@nestjs/websockets", "@nestjs/platform-socket.io"],
  lookalike: "socket",
  externalNames: libraryEvents,
  receivers: {
    server: {
      from: ["socket.io#Server", "socket.io#()", "socket.io#listen", "SocketIO.Server"],
      injectedBy: ["WebSocketServer", "WebSocketGateway.afterInit"],
      gives: { server: ["listen", "attach", "use", "on"], namespace: ["of", "sockets"], broadcast: narrowing },
      passes: connections,
    },
    namespace: {
      from: ["socket.io#Namespace", "SocketIO.Namespace"],
      gives: { namespace: ["use", "on"], serverSocket: ["sockets", "connected"], broadcast: narrowing },
      passes: connections,
    },
    broadcast: { from: ["socket.io#BroadcastOperator"], gives: { broadcast: narrowing } },
    serverSocket: {
      from: ["socket.io#Socket", "SocketIO.Socket"],
      injectedBy: [
        "ConnectedSocket",
        "SubscribeMessage",
        "WebSocketGateway.handleConnection",
        "WebSocketGateway.handleDisconnect",
      ],
      gives: {
        serverSocket: [...listen, ...stopListening, "timeout", "volatile", "compress"],
        broadcast: ["broadcast", "to", "in", "except", "local"],
        namespace: ["nsp"],
        server: ["server"],
      },
    },
    manager: { from: ["socket.io-client#Manager"], gives: { clientSocket: ["socket"] } },
    clientSocket: {
      from: [
        ...["()", "io", "connect", "Socket"].map((name) => `socket.io-client#${name}`),
        ...["io()", "io.connect()", "SocketIOClient.Socket", "*.$nuxtSocket()"],
      ],
      gives: {
        clientSocket: [...listen, ...stopListening, "emit", "connect", "open", "timeout", "volatile", "compress"],
        manager: ["io"],
      },
    },
  },
  tables: { server: { json: true, silent: true }, client: { json: true, silent: true } },
  sites: [
    ...direction("server", "serverSocket", ["clientSocket"]),
    ...direction("client", "clientSocket", ["serverSocket", "server", "namespace", "broadcast"]),
    gatewayRule,
  ],
};
