import { EventEmitter, once } from "node:events";
import { createServer } from "node:net";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";

/** The test's end of the connection to the extension in `../bridge`. */
export async function openBridge(folder) {
  const address = process.platform === "win32" ? `\\\\.\\pipe\\${basename(folder)}` : join(folder, "bridge");
  const answers = new EventEmitter();
  const server = createServer().listen(address);
  await once(server, "listening");

  // The newest connection counts, since a reloaded window brings a new extension host.
  let socket;
  let lastId = 0;
  server.on("connection", (connection) => {
    socket = connection;
    createInterface({ input: connection })
      .on("line", (line) => {
        const answer = JSON.parse(line);
        answers.emit(String(answer.id), answer);
      })
      // The editor resets the connection when it is closed.
      .on("error", () => connection.destroy());
  });

  return {
    address,
    async evaluate(action, ...args) {
      if (!socket || socket.destroyed) await once(server, "connection");
      const id = ++lastId;
      socket.write(`${JSON.stringify({ id, source: String(action), args })}\n`);
      const [{ value, error }] = await once(answers, String(id));
      if (error) throw new Error(`In the editor: ${error}`);
      return value;
    },
    close() {
      socket?.destroy();
      server.close();
    },
  };
}
