import { isInstance } from "../errors/built-ins.js";
import { CallsightError, type Path } from "../errors/error.js";
import { located } from "../errors/messages.js";

/** A change or a check. A change hands over the way back before it can be left half done. */
export type Step = (onUndo: (undo: () => void) => void) => void;

/** Takes all the steps, or none. What a setter throws is passed on as it is. */
export function takeSteps(steps: readonly Step[]): void {
  const undos: (() => void)[] = [];
  try {
    for (const step of steps) step((undo) => undos.push(undo));
  } catch (error) {
    for (const undo of undos.reverse()) undo();
    throw error;
  }
}

export function writeKey(holder: object, key: unknown, value: unknown, path: Path): Step {
  return (onUndo) => {
    if (isInstance(holder, Map)) {
      const [had, before] = [holder.has(key), holder.get(key)];
      holder.set(key, value);
      return onUndo(() => (had ? holder.set(key, before) : holder.delete(key)));
    }
    const name = key as string;
    const [wasOwn, before] = [Object.hasOwn(holder, name), Reflect.get(holder, name)];
    if (!Reflect.set(holder, name, value)) throw readOnly(path, value);
    const isNew = !wasOwn && Object.hasOwn(holder, name);
    onUndo(() => (isNew ? Reflect.deleteProperty(holder, name) : Reflect.set(holder, name, before)));
  };
}

export function replaceElements(holder: unknown[] | Set<unknown>, items: Iterable<unknown>): Step {
  const fill = (elements: readonly unknown[]): void => {
    if (isInstance(holder, Set)) {
      holder.clear();
      for (const element of elements) holder.add(element);
    } else {
      holder.length = 0;
      for (const element of elements) holder.push(element);
    }
  };
  return (onUndo) => {
    if (Array.isArray(holder) && !Object.isExtensible(holder)) throw readOnly([], items);
    const before = [...holder];
    onUndo(() => fill(before));
    fill([...items]);
  };
}

function readOnly(path: Path, received: unknown): CallsightError {
  const details = { path, expected: "a target that can be written", received };
  return new CallsightError("argument-type", located("", path, "the target is read-only"), details);
}
