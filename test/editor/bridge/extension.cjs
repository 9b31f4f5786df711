const { connect } = require("node:net");
const { createInterface } = require("node:readline");
const { runInThisContext } = require("node:vm");
const vscode = require("vscode");

// The bridge listens to nothing: it connects to the test that started this editor.
exports.activate = () => {
  const socket = connect(process.env.CALLSIGHT_TEST_BRIDGE);
  createInterface({ input: socket }).on("line", async (line) => {
    const { id, source, args } = JSON.parse(line);
    try {
      const value = await runInThisContext(`(${source})`)(vscode, ...args);
      socket.write(`${JSON.stringify({ id, value })}\n`);
    } catch (error) {
      socket.write(`${JSON.stringify({ id, error: String(error?.stack ?? error) })}\n`);
    }
  });
};
