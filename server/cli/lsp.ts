import { parseArgs } from "node:util";
import { serve } from "../lsp/serve.js";
import { exitCodes } from "./command.js";

export function main(args: string[]): number {
  // The protocol library reads these itself. Parsing them here refuses any others.
  parseArgs({ args, options: { stdio: { type: "boolean" }, clientProcessId: { type: "string" } } });
  serve();
  return exitCodes.success;
}
