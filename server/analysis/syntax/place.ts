/** A stretch of a file, in UTF-16 offsets. `file` is an absolute path with forward slashes. */
export interface Place {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

/** Orders places by their files, and then by where they start. */
export function byPlace(a: Place, b: Place): number {
  return a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1;
}

export function isWithin(inner: Place, outer: Place): boolean {
  return inner.file === outer.file && outer.start <= inner.start && inner.end <= outer.end;
}

/** How a message names a place: by a file's shown path, and the line of an offset in its text. */
export function pathAndLine(shownPath: string, text: string, offset: number): string {
  return `${shownPath}:${text.slice(0, offset).split("\n").length}`;
}
