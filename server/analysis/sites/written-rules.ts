/** A property that holds a name, in an object or by assignment. It is a site although nothing is called there. */
export interface PropertyRule {
  readonly key: string;
  /** Whether it holds an array of names. */
  readonly list?: boolean;
  /** The key beside it that holds the arguments, as an array. With them the site is a call, and else a mention. */
  readonly argumentList?: string;
  /** An object that also has one of these keys is meant for the registry. */
  readonly beside?: readonly string[];
  /** The further keys that such an object may have. With any other, only its name can show what it is meant for. */
  readonly otherKeys?: readonly string[];
  /** Functions whose arguments are meant for something else, in lower case. `*` is any text. */
  readonly notPassedTo?: readonly string[];
}

/** A link inside a string of a script or of the `package.json`, as in `[Open](command:notes.open)`. */
export interface LinkRule {
  /** What stands before the colon. */
  readonly scheme: string;
}
