import { setFlagsFromString } from "node:v8";
import { type Connection, createConnection, type InitializeResult } from "vscode-languageserver/node";
import { serveRequests } from "./requests.js";
import { Session } from "./session.js";
import { synchronize } from "./synchronize.js";
import { keepTypesFresh } from "./typed-results.js";

/** Speaks the protocol on the transport that the command line names, or else on standard input and output. */
export function serve(): void {
  // A server lives long beside other programs, so its heap should grow by less than V8's usual factor of up to four.
  setFlagsFromString("--heap-growing-percent=30");
  const named: boolean = process.argv.some((argument) => /^--(node-ipc|stdio|socket|pipe)\b/.test(argument));
  const connection: Connection = named ? createConnection() : createConnection(process.stdin, process.stdout);

  connection.onInitialize((params): InitializeResult => {
    const session: Session = new Session(connection, params);
    keepTypesFresh(connection, session);
    connection.onShutdown(() => session.dispose());
    process.on("exit", () => session.dispose());
    return {
      serverInfo: { name: "callsight" },
      capabilities: { ...synchronize(connection, session), ...serveRequests(connection, session) },
    };
  });

  // By default these would end the server without ending its child processes.
  for (const event of ["SIGINT", "SIGTERM", "SIGHUP", "disconnect"]) process.on(event, () => process.exit(1));
  connection.listen();
}
