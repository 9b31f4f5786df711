// `createApp()` makes a new registry each time, and hands it to functions that register names. Two of them clash only
// if one run of the factory hands the same registry to both.

import type * as ts from "typescript/ast";
import { callersOf } from "../flow/callers.js";
import { evaluate } from "../flow/values/expressions.js";
import { topScope } from "../flow/values/value.js";
import type { Receiver, RegistryOrigin, Site } from "../index/records.js";
import { receiverOf } from "../sites/receivers.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { conditionsOver } from "../syntax/conditions.js";
import { areExclusive, commonAncestor, isUnconditional } from "../syntax/control-flow.js";
import { enclosingFunction, fileOf } from "../syntax/nodes.js";

/** A call that has a registry at hand, and leads to a registration in it. */
interface Entrance {
  readonly call: ts.Node;
  readonly registry: string;
  /** Whether the registration runs whenever this call does. */
  readonly isCertain: boolean;
}

/** How many functions deep a registry is handed on. */
const maximumDepth = 4;

/** Whether `later` surely runs after `earlier` in one run of a factory, or only may; nothing where it does not. */
export function clashInFactory(snapshot: Snapshot, earlier: Site, later: Site): boolean | undefined {
  const seconds = entrancesOf(snapshot, later);
  const clashes = entrancesOf(snapshot, earlier).flatMap((first) =>
    seconds.flatMap((second) => {
      const [a, b] = [first.call, second.call];
      const factory = enclosingFunction(a);
      if (first.registry !== second.registry || !factory || factory !== enclosingFunction(b) || a.end >= b.end)
        return [];
      const ancestor = commonAncestor(a, b);
      if (areExclusive(a, b, ancestor)) return [];
      return first.isCertain && second.isCertain && isUnconditional(a, ancestor) && isUnconditional(b, ancestor);
    }),
  );
  return clashes.length > 0 ? clashes.includes(true) : undefined;
}

function entrancesOf({ evaluation, names }: Snapshot, site: Site): Entrance[] {
  const reached = names.reachOf(site)?.origins.map(identityOf) ?? [];
  const climb = (call: ts.Node, receivers: readonly Receiver[], isCertain: boolean, depth: number): Entrance[] => {
    const [origin, other] = receivers.flatMap(({ origins }) => origins.filter(({ creation }) => creation));
    if (origin) {
      const isClear = !other && !receivers.some(({ varies, origins }) => varies && origins.length > 0);
      return isClear && reached.includes(identityOf(origin)) ? [{ call, registry: identityOf(origin), isCertain }] : [];
    }
    const fn = enclosingFunction(call);
    if (!fn || depth >= maximumDepth || !receivers.some(({ passed }) => passed)) return [];
    const alwaysRuns = isCertain && isUnconditional(call, fn) && conditionsOver(call).length === 0;
    return callersOf(evaluation, fn).flatMap(({ call: outer }) => {
      const given = [...(outer.arguments ?? [])].map((each) =>
        receiverOf(site.dialect, evaluate(evaluation, each, topScope)),
      );
      return climb(outer, given, alwaysRuns, depth + 1);
    });
  };
  return climb(site.call, [site.receiver], site.steps.length === 1, 0);
}

/** One expression makes another registry for each call of the functions around it. */
export function identityOf({ id, creation }: RegistryOrigin): string {
  return [id, ...(creation?.scope.calls ?? []).map((call) => `${fileOf(call)}:${call.pos}`)].join(">");
}
