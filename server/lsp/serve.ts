import { type Connection, createConnection, type InitializeResult } from "vscode-languageserver/node";
import { serveRequests } from "./requests.js";
import { Session } from "./session.js";
import { synchronize } from "./synchronize.js";

/** Speaks the protocol on the transport that the command line names, or else on standard input and output. */
export function serve(): void {
  const named: boolean = process.argv.some((argument) => /^--(node-ipc|stdio|socket|pipe)\b/.test(argument));
  const connection: Connection = named ? createConnection() : createConnection(process.stdin, process.stdout);

  connection.onInitialize((params): InitializeResult => {
    const session: Session = new Session(connection, params);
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
