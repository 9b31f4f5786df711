import * as ts from "typescript/ast";
import { callersOf, mentionsOf } from "../../flow/callers.js";
import { ownConstructor } from "../../flow/values/classes.js";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope } from "../../flow/values/value.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { oncePerSnapshot } from "../../snapshot/snapshot.js";
import { Memo } from "../../store/memo.js";
import type { Condition } from "../../syntax/conditions.js";
import type { FunctionNode } from "../../syntax/nodes.js";
import { enclosingFunction, fileOf, hasModifier, withWrapping } from "../../syntax/nodes.js";
import { withBinding } from "../../syntax/value-uses.js";
import type { RepeatingSchedule, Schedule } from "./events.js";
import { mayRemoveItself, quitsWithLastWindow, scheduleOf } from "./events.js";
import { passesAgain, testsBefore } from "./guards.js";
import { setsUpHiddenWindow } from "./hidden-windows.js";

/** How many calls are looked at on the way up from one registration. */
const maximumCalls = 200;

/** Why a call runs more than once. */
export interface Repetition {
  /** Words such as `each "activate" event`. It is absent where a function is simply called twice. */
  readonly cause: string | undefined;
  /** The place where the event is listened to, or the first of the two calls. */
  readonly origin: ts.Node;
  /** The calls that lead down to the repeated one, outermost first. */
  readonly calls: readonly ts.Node[];
}

/** A way in which a function comes to run. */
type Trigger = Schedule | { readonly kind: "call"; readonly node: ts.Node };

/** A node whose every run leads to the call in question, unless a test below it says otherwise. */
interface Path {
  readonly node: ts.Node;
  readonly calls: readonly ts.Node[];
  readonly isTested: boolean;
  /** Whether it leads there only while the application starts. */
  readonly isStartup: boolean;
}

interface Arrival {
  readonly path: Path;
  readonly tests: readonly Condition[];
}

/** Walks up from a call through its callers, nearest first, until it meets a repeating event or one function twice. */
export function repetitionOf(snapshot: Snapshot, call: ts.Node): Repetition | undefined {
  const paths: Path[] = [{ node: call, calls: [], isTested: false, isStartup: false }];
  const arrivals = new Map<ts.Node, Arrival[]>();
  for (const path of paths) {
    const owner = ownerOf(path.node);
    const tests = testsBefore(path.node);
    if (!owner || !tests || snapshot.files.isTest(fileOf(owner))) continue;
    const earlier = arrivals.get(owner) ?? [];
    const twin = earlier.find((other) => runTogether(other, { path, tests }));
    if (twin) {
      const [first, second] = twin.path.node.pos < path.node.pos ? [twin.path, path] : [path, twin.path];
      return { cause: undefined, origin: first.calls[0] ?? first.node, calls: second.calls };
    }
    arrivals.set(owner, [...earlier, { path, tests }]);
    const isClimbed = earlier.some((other) => other.tests.every(passesAgain));
    if (isClimbed || !ts.isFunctionLikeDeclaration(owner) || !tests.every(passesAgain)) continue;
    const isTested = path.isTested || tests.length > 0;
    for (const trigger of triggersOf(snapshot, owner)) {
      const { kind, node } = trigger;
      if (trigger.kind !== "repeating") {
        const calls = kind === "call" || !isAround(node, owner) ? [node, ...path.calls] : path.calls;
        const isStartup = path.isStartup || kind === "startup";
        if (paths.length < maximumCalls) paths.push({ node, calls, isTested, isStartup });
        continue;
      }
      if (path.isStartup || (isTested && neverLosesWindow(snapshot, trigger, [call, ...path.calls]))) continue;
      return { cause: trigger.cause, origin: node, calls: path.calls };
    }
  }
  return undefined;
}

/**
 * A test on the way down waits for a window to be gone. That never happens where the application quits with its last
 * window, or where the window only hides.
 */
function neverLosesWindow(snapshot: Snapshot, trigger: RepeatingSchedule, calls: readonly ts.Node[]): boolean {
  if (trigger.event === "activate" && quitsWithLastWindow(snapshot, fileOf(trigger.node))) return true;
  const functions = calls.flatMap((call) => enclosingFunction(call) ?? []);
  return setsUpHiddenWindow(snapshot, functions);
}

function isAround(call: ts.Node, callback: ts.Node): boolean {
  return withWrapping(callback).parent === call;
}

/** Whether two nodes of one function both get to the call whenever one of them does. */
function runTogether(a: Arrival, b: Arrival): boolean {
  if (a.path.node === b.path.node || a.path.isTested || b.path.isTested) return false;
  const isSame = (one: Condition, other: Condition | undefined): boolean =>
    one.test === other?.test && (one.clause ? one.clause === other.clause : !other.clause && one.holds === other.holds);
  return a.tests.length === b.tests.length && a.tests.every((test, index) => isSame(test, b.tests[index]));
}

/** The function or the file that runs a node. The initial value of a field belongs to the constructor. */
function ownerOf(node: ts.Node): ts.Node | undefined {
  const owner = ts.findAncestor(
    node.parent,
    (each) => ts.isFunctionLikeDeclaration(each) || ts.isPropertyDeclaration(each) || ts.isSourceFile(each),
  );
  if (!owner || !ts.isPropertyDeclaration(owner)) return owner;
  const isStatic = hasModifier(owner, ts.SyntaxKind.StaticKeyword);
  return isStatic ? undefined : ownConstructor(owner.parent as ts.ClassLikeDeclaration);
}

const triggerLists = oncePerSnapshot(({ files }) => new Memo<FunctionNode, readonly Trigger[]>(files.store));

function triggersOf(snapshot: Snapshot, fn: FunctionNode): readonly Trigger[] {
  return triggerLists(snapshot).get(fn, () => {
    // A decorator may well make a method run only once.
    if (hasModifier(fn, ts.SyntaxKind.Decorator)) return [];
    const outer = withWrapping(fn);
    if (ts.isCallExpression(outer.parent) && outer.parent.expression === outer)
      return [{ kind: "continuation", node: outer.parent }];
    const schedules = (callbacks: readonly ts.Node[]): Schedule[] =>
      callbacks
        .flatMap((callback) => scheduleOf(snapshot, withBinding(callback)) ?? [])
        .filter(({ kind }) => kind !== "repeating" || !mayRemoveItself(fn));
    const own = schedules([fn]);
    if (own.length > 0) return own;
    const { evaluation } = snapshot;
    const references = (mentionsOf(evaluation, fn) ?? []).filter((mention) => {
      const value = evaluate(evaluation, mention, topScope);
      return value.kind === "function" && value.node === fn;
    });
    const calls = callersOf(evaluation, fn).map(({ call }): Trigger => ({ kind: "call", node: call }));
    return [...schedules(references), ...calls];
  });
}
