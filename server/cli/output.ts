import { fstatSync, writeFileSync } from "node:fs";
import { exitCodes } from "./command.js";
import { printableLines } from "./terminal-text.js";

/** Writes to standard output. Node's own stream would drop, in silence, what no longer fits into a file. */
export function print(text: string): void {
  const { fd } = process.stdout;
  try {
    if (fstatSync(fd).isFile()) writeFileSync(fd, text);
    else process.stdout.write(text);
  } catch (error) {
    outputFailed(error as NodeJS.ErrnoException);
  }
}

/** Notes go to standard error, so that standard output holds only the format. */
export function note(text: string): void {
  process.stderr.write(`callsight: ${printableLines(text)}\n`);
}

/** Says once that the output is incomplete. Its exit code takes the place of the command's own. */
export function outputFailed(error: NodeJS.ErrnoException): void {
  // A reader such as `head` may leave before the end.
  if (error.code === "EPIPE" || process.exitCode === exitCodes.unable) return;
  process.exitCode = exitCodes.unable;
  note(`Cannot write the output: ${error.message}`);
}
