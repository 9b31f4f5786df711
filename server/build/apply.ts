import type MagicString from "magic-string";
import type { BuildEdits } from "../analysis/dialects/callsight/build-edits.js";

/** @throws where a type has no run-time form, naming each such place. */
export function applyBuildEdits({ insertions, problems }: BuildEdits, file: string, source: MagicString): void {
  if (problems.length > 0) {
    const lines = problems.map(({ place, code, message }) => {
      const before = source.original.slice(0, place.start).split(/\r\n?|\n/);
      return `${file}:${before.length}:${(before.at(-1)?.length ?? 0) + 1}: ${code}: ${message}`;
    });
    throw Object.assign(new Error(lines.join("\n")), { code: "unreflectable-type" });
  }
  for (const { offset, text } of insertions) source.appendLeft(offset, text);
}
