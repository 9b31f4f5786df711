import type * as ts from "typescript/ast";
import type { Site } from "../index/records.js";
import type { Edit } from "../syntax/edits.js";
import type { Snapshot } from "./snapshot.js";

/** What the fix that writes a missing registration has to know of a platform. */
export interface RegistrationCode {
  /** Whether a call's callback runs as a matter of course, as that of `app.on("ready", …)` does. */
  alwaysCallsBack?(call: ts.CallExpression): boolean;
  /** Whether a test is true wherever a registration counts, as `Meteor.isServer` is. */
  alwaysHolds?(test: ts.Node): boolean;
  /** Whether a use surely reaches what is registered where, and in the way that, `registration` is. */
  reaches?(snapshot: Snapshot, use: Site, registration: Site): boolean;
  /** Which of the platform's decorators makes a method the handler of a use. */
  decoratorFor?(use: Site): string;
  /** The whole fix, where registrations stand in another language. The first edit is the one to show. */
  foreignEdits?(snapshot: Snapshot, use: Site, name: string): Edit[] | undefined;
}
