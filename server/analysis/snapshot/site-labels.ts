import { calleesOf, type Dialect, defaultTable, type Role } from "../sites/dialect.js";
import type { Snapshot } from "./snapshot.js";

/** What messages and the Registries view call the sites of one role. A table's first rule is its usual one. */
export function labelOfSites(snapshot: Snapshot, dialect: Dialect, role: Role, table: string): string | undefined {
  const rule = dialect.sites.find((each) => each.role === role && (each.table ?? defaultTable) === table);
  const own = snapshot.codeOf(dialect).describeSites?.(role, table);
  if (!rule || own !== undefined) return own;
  const callees = calleesOf(rule).map((callee) => callee.replace(/^.*#|^\*\./, ""));
  if (rule.decorator) return callees.map((callee) => `@${callee}`).join(" or ");
  if (rule.receiver) return `${rule.receiver[0]}.${callees[0]}`;
  const [text] = rule.when?.text ?? [];
  return text === undefined ? callees[0] : `${JSON.stringify(text)} listener`;
}
