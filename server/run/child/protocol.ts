/** The files through which the server and the child talk, all in one temporary folder. */
export const childFiles = {
  program: "main.mjs",
  bundle: "bundle.mjs",
  job: "job.bin",
  answer: "answer.json",
  progress: "progress.json",
} as const;

/**
 * Both streams share one pipe, which keeps them in order. Where the variable is set, what is written to standard error
 * stands between these two characters, which Unicode reserves for such internal use.
 */
export const errorMarks = { variable: "CALLSIGHT_MARK_ERRORS", start: "\ufdd0", end: "\ufdd1" } as const;
