// Every bound on following a value. Past one of them the answer is "not known", and the calls that rest on it are
// listed as unchecked. The bounds count steps and identifiers, so that comments and other text never change a report.

export const limits = {
  /** The steps of one question, and its depth, which ends generated code before the stack does. */
  stepsOfQuestion: 100_000,
  depthOfQuestion: 400,
  /** Every question gets this many steps. What it takes beyond them is drawn from its file and from the check. */
  freeSteps: 1_000,
  stepsOfFile: 400_000,
  stepsOfCheck: 20_000_000,

  /** How many calls deep a value is followed, and how many `return` statements a followed function may have. */
  callDepth: 8,
  returns: 12,
  /** How deeply tests, aliases and tables inside tables are taken apart. */
  nesting: 40,

  /** The parameters, calls and keys that one search for sources looks at, and the values that it goes on from. */
  sources: 600,
  sourceSteps: 5_000,
  /** How many guesses by key may rest on each other. */
  guesses: 2,
  /** The expressions that one search for uses looks at. */
  uses: 20_000,

  /** A word that more files use as an identifier is too common to look up: for its mentions, a field or a key. */
  filesOfWord: 60,
  filesOfField: 10,
  filesOfKey: 200,
  /** How many of the files that a file imports, directly or not, count as near it. */
  nearFiles: 200,

  /** Values that double again and again must end: the alternatives of a union, a list's items, a text, a loop. */
  alternatives: 2_000,
  items: 20_000,
  textLength: 1_000_000,
  rounds: 5_000,
} as const;
