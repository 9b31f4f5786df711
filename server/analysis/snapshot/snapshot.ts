import type { Names } from "../index/name-index.js";
import type { Entry, Name } from "../index/records.js";
import type { CallContext } from "../signatures/callables.js";
import type { EntryDescription } from "../signatures/describe.js";
import { describeEntry } from "../signatures/describe.js";
import type { Dialect } from "../sites/dialect.js";
import type { Files } from "../store/files.js";
import { Memo } from "../store/memo.js";
import type { DialectCode } from "./dialect-code.js";

/**
 * What diagnostics, dialects and features see of the snapshot: answers about the workspace as it is now, and no way to
 * change it. It is not to be kept across a change of the workspace.
 */
export interface Snapshot extends CallContext {
  readonly files: Files;
  readonly names: Names;
  /** The dialects that are switched on, and their code. */
  readonly dialects: readonly Dialect[];
  readonly dialectCode: readonly DialectCode[];
  codeOf(dialect: Dialect): DialectCode;
}

/** Makes something once for each snapshot, such as a memo that belongs to one dialect or one feature. */
export function oncePerSnapshot<Made>(make: (snapshot: Snapshot) => Made): (snapshot: Snapshot) => Made {
  const made = new WeakMap<Snapshot, Made>();
  return (snapshot) => {
    if (!made.has(snapshot)) made.set(snapshot, make(snapshot));
    return made.get(snapshot) as Made;
  };
}

const descriptions = oncePerSnapshot(({ files }) => new Memo<Name, EntryDescription>(files.store));

/** What a person is told about an entry. */
export function descriptionOf(snapshot: Snapshot, entry: Entry): EntryDescription {
  return descriptions(snapshot).get(entry.name, () => describeEntry(snapshot, entry));
}
