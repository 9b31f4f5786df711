import * as ts from "typescript/ast";
import { evaluate } from "../../evaluator/expressions.js";
import { topScope } from "../../evaluator/value.js";
import type { Dialect } from "../../index/dialect.js";
import type { View } from "../../index/name-index.js";
import { originOf, receiverOf } from "../../index/receivers.js";
import { anyReceiver, type Receiver } from "../../index/records.js";
import { oncePerSnapshot, type Snapshot } from "../../snapshot/snapshot.js";
import { Memo } from "../../store/memo.js";
import { namesIn } from "../../syntax/nodes.js";

const ownersByDialect = oncePerSnapshot(({ files }) => new Memo<Dialect, Receiver[]>(files.store));

/** Whether `use` may be called on one of a view's registries. An owner that cannot be traced may be any of them. */
export function mayHaveMiddleware(snapshot: Snapshot, { dialect, reach }: View): boolean {
  return ownersByDialect(snapshot)
    .get(dialect, () => ownersOfUse(snapshot, dialect))
    .some(
      ({ origins, untraced, passed }) =>
        untraced || passed || origins.some(({ id }) => reach.untraced || reach.origins.some((each) => each.id === id)),
    );
}

/** Everything whose `use` the workspace reads, apart from the registries of other dialects. */
function ownersOfUse({ files, evaluation, dialects }: Snapshot, dialect: Dialect): Receiver[] {
  const others = dialects.filter((other) => other !== dialect && other.registry);
  const ownerOf = (name: ts.Node): Receiver[] => {
    const { parent } = name;
    if (ts.isBindingElement(parent)) return [anyReceiver];
    if (!ts.isPropertyAccessExpression(parent) || parent.name !== name) return [];
    const owner = evaluate(evaluation, parent.expression, topScope);
    return owner.kind === "opaque" && others.some((other) => originOf(other, owner))
      ? []
      : [receiverOf(dialect, owner)];
  };
  return files.holding("use").flatMap((file) => {
    const tree = files.tree(file);
    return tree ? namesIn(tree, "use").flatMap(ownerOf) : [];
  });
}
