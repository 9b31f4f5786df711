import { errorMarks } from "./protocol.js";

/**
 * Ends the child's process group if the server is killed before it can. It runs in a thread, since an endless loop
 * would starve a timer. Windows needs none: there a child is part of its parent's job.
 */
const watchdog: string = `
const { folder, server } = require("node:worker_threads").workerData;
setInterval(() => {
  if (process.ppid === server) return;
  try {
    require("node:fs").rmSync(folder, { recursive: true, force: true });
  } finally {
    process.kill(-process.pid, "SIGKILL");
  }
}, 100);`;

/**
 * The part of the child's program that ties its process to the server and joins its two output streams. It gives the rest
 * `exit`, `endGroup` and `writeError`, which work even if the project replaces the methods of `process`.
 */
export const processControl: string = `
const exit = process.exit.bind(process);
const kill = process.kill.bind(process);
const write = process.stdout.write.bind(process.stdout);

if (process.platform !== "win32") {
  new Worker(${JSON.stringify(watchdog)}, { eval: true, workerData: { folder, server } }).unref();
  process.on("exit", () => process.ppid === server || endGroup());
}
// One blocking stream keeps the output in order, and loses none of it when the process ends.
process.stdout._handle?.setBlocking?.(true);
const marksErrors = process.env.${errorMarks.variable} !== undefined;
delete process.env.${errorMarks.variable};
process.stderr.write = (...written) => {
  if (marksErrors) write("${errorMarks.start}");
  try {
    return write(...written);
  } finally {
    if (marksErrors) write("${errorMarks.end}");
  }
};
const writeError = process.stderr.write;

// The watchdog ends with this process, so what the run started cannot be left to a server that may have gone.
function endGroup() {
  try {
    if (process.ppid !== server) rmSync(folder, { recursive: true, force: true });
  } finally {
    kill(-process.pid, "SIGKILL");
  }
}`;
