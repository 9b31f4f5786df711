/** Takes the arguments after the command's name and returns the exit code. An error that it throws means `unable`. */
export type Command = (args: string[]) => number | Promise<number>;

export const exitCodes = { success: 0, failure: 1, unable: 2, cancelled: 130 } as const;

/** A mistake in the command line. */
export class UsageError extends Error {}

export function isUsageError(error: unknown): boolean {
  return error instanceof UsageError || /^ERR_PARSE_ARGS_/.test((error as NodeJS.ErrnoException)?.code ?? "");
}
