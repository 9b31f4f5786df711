import { setFlagsFromString } from "node:v8";
import {
  type Connection,
  type ConnectionOptions,
  createConnection,
  type InitializeResult,
} from "vscode-languageserver/node";
import { Lifecycle } from "./lifecycle.js";
import { serveRequests } from "./requests.js";
import { Session } from "./session.js";
import { synchronize } from "./synchronize.js";
import { keepTypesFresh } from "./typed-results.js";

/** Speaks the protocol on the transport that the command line names, or else on standard input and output. */
export function serve(): void {
  // A server lives long beside other programs, so its heap should grow by less than V8's usual factor of up to four.
  setFlagsFromString("--heap-growing-percent=30");
  const named: boolean = process.argv.some((argument) => /^--(node-ipc|stdio|socket|pipe)\b/.test(argument));
  const lifecycle: Lifecycle = new Lifecycle();
  const options: ConnectionOptions = { messageStrategy: lifecycle.messageStrategy };
  const connection: Connection = named
    ? createConnection(options)
    : createConnection(process.stdin, process.stdout, options);
  lifecycle.answerRefusalsOn(connection);

  connection.onInitialize((params): InitializeResult => {
    const session: Session = new Session(connection, params);
    keepTypesFresh(connection, session);
    connection.onShutdown(() => {
      lifecycle.stage = "shut down";
      session.dispose();
    });
    process.on("exit", () => session.dispose());
    const capabilities = { ...synchronize(connection, session), ...serveRequests(connection, session) };
    lifecycle.stage = "serving";
    return { serverInfo: { name: "callsight" }, capabilities };
  });

  // By default these would end the server without ending its child processes.
  for (const event of ["SIGINT", "SIGTERM", "SIGHUP", "disconnect"]) {
    process.on(event, () => process.exit(lifecycle.stage === "shut down" ? 0 : 1));
  }
  connection.listen();
}
