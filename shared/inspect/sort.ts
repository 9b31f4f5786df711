import { convertAt } from "../convert/convert-at.js";
import { type ConvertOptions, settingsFor } from "../convert/settings.js";
import { badValue, type Path } from "../errors/error.js";
import type { TypeLike } from "../types/type.js";
import { getPath, hasPath, keysOf, type PathLike } from "./access.js";

export interface SortOptions extends ConvertOptions {
  readonly descending?: boolean | undefined;
  /** Converts each key before it is compared, so that `"9"` can come before `"10"`. */
  readonly as?: TypeLike | undefined;
}

type Rank = string | number | bigint;

/**
 * A new array, stably sorted by what a path or a function gives for each item; by default, by the items themselves.
 * Numbers come before text, and items without a key come last in both directions.
 *
 * @throws {CallsightError} `unknown-name` where no item has the path; `argument-type` for a key that has no order.
 * @example
 * sortBy(users, "address.city");
 * sortBy(scores, "[1]", { descending: true }); // the entries of a Map, by value
 */
export function sortBy<Item>(
  items: Iterable<Item>,
  by: PathLike | ((item: Item) => unknown) = "",
  options: SortOptions = {},
): Item[] {
  if (typeof items?.[Symbol.iterator] !== "function") throw badValue([], "an iterable", items);
  const list = [...items];
  const keys = typeof by === "function" ? [] : keysOf(by);
  // A path that no item has is a typo more likely than a wish to leave them unsorted.
  if (list.length && !list.some((item) => hasPath(item, keys))) getPath(list, [0, ...keys]);
  const ranked = list.map((item, index) => {
    const key = typeof by === "function" ? by(item) : getPath(item, keys, { fallback: undefined });
    const at = [index, ...keys];
    return {
      item,
      rank: rankOf(options.as && key != null ? convertAt(at, key, options.as, settingsFor(options)) : key, at),
    };
  });
  const direction = options.descending ? -1 : 1;
  ranked.sort(({ rank: a }, { rank: b }) =>
    a === undefined || b === undefined ? Number(a === undefined) - Number(b === undefined) : direction * order(a, b),
  );
  return ranked.map(({ item }) => item);
}

function rankOf(key: unknown, path: Path): Rank | undefined {
  const rank: unknown = typeof key === "object" && typeof key?.valueOf === "function" ? key.valueOf() : key;
  if (rank == null || Number.isNaN(rank)) return undefined;
  if (typeof rank === "boolean") return Number(rank);
  if (typeof rank === "string" || typeof rank === "number" || typeof rank === "bigint") return rank;
  throw badValue(path, "a number, text, a boolean or a date to sort by", key);
}

function order(a: Rank, b: Rank): number {
  return Number(typeof a === "string") - Number(typeof b === "string") || (a < b ? -1 : a > b ? 1 : 0);
}
