import * as ts from "typescript/ast";
import type { Checker } from "typescript/sync";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope } from "../../flow/values/value.js";
import type { View } from "../../index/name-index.js";
import { anyReceiver, type Receiver } from "../../index/records.js";
import { type Dialect, isPackageOf } from "../../sites/dialect.js";
import { originOf, receiverOf } from "../../sites/receivers.js";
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
function ownersOfUse(snapshot: Snapshot, dialect: Dialect): Receiver[] {
  const { files, evaluation, dialects } = snapshot;
  const others = dialects.filter((other) => other !== dialect && other.registry);
  const ownerOf = (name: ts.Node): Receiver[] => {
    const { parent } = name;
    if (ts.isBindingElement(parent)) return [anyReceiver];
    if (!ts.isPropertyAccessExpression(parent) || parent.name !== name) return [];
    const owner = evaluate(evaluation, parent.expression, topScope);
    if (owner.kind === "opaque" && others.some((other) => originOf(other, owner))) return [];
    const receiver = receiverOf(dialect, owner);
    const isForeign =
      owner.kind === "opaque" && owner.root.kind === "package" && !isPackageOf(dialect, owner.root.specifier);
    return receiver.origins.length === 0 && (isForeign || hasOtherType(snapshot, parent.expression)) ? [] : [receiver];
  };
  return files.holding("use").flatMap((file) => {
    const tree = files.tree(file);
    return tree ? namesIn(tree, "use").flatMap(ownerOf) : [];
  });
}

/** Whether an expression's type shows that it is no registry or tree, as that of a web framework's application does. */
function hasOtherType({ types }: Snapshot, owner: ts.Node): boolean {
  const ask = (checker: Checker, [twin]: ts.Node[]): boolean => {
    const type = checker.getNonNullableType(checker.getTypeAtLocation(twin as ts.Node));
    return type.getProperty("use") !== undefined && !type.getProperty("withContext") && type.getProperties().length > 1;
  };
  return types.ask([owner], ask) === true;
}
