import { relative, sep } from "node:path";
import type { Place } from "../analysis/syntax/place.js";
import type { Locator } from "../features/locator.js";

/** A place as tools get it: a path with forward slashes, and lines and UTF-16 columns that count from 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  /** Just after the last character. */
  readonly endColumn: number;
}

export function positionOf(locator: Locator, place: Place, folder: string): Position {
  const { start, end } = locator.rangeOf(place);
  return {
    file: relative(folder, place.file).replaceAll(sep, "/"),
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
}
