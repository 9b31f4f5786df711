import { dirname, resolve } from "node:path";
import { SourceMap, type SourceMapSegment } from "magic-string";
import type { Transformed } from "../build-step.js";
import type { Output } from "./emitter.js";

interface MapJson {
  readonly sources: readonly string[];
  sourcesContent?: (string | null)[];
  mappings: string;
}

/** Finds what the build step made of a source that a map names, given both as it is written and as a path. */
type TransformOf = (source: string, path: string) => Transformed | undefined;

const inlineMap = /(?<=^\/\/# sourceMappingURL=data:application\/json;base64,)[\w+/=]+(?=\s*$(?![\s\S]))/m;

/** The compiler's map leads to the text that the build step made. This leads it on to the text on the disk. */
export function withMapToSources({ path, text }: Output, transformOf: TransformOf): string {
  const remap = (json: string): string => {
    const map: MapJson = JSON.parse(json);
    const steps = map.sources.map((source) => transformOf(source, resolve(dirname(path), source))?.map);
    const stepLines = steps.map((step) => step && decode(step.mappings));
    const mappings = decode(map.mappings).map((line) => line.flatMap((segment) => traceBack(segment, stepLines)));
    map.mappings = new SourceMap({ file: "", sources: [], names: [], mappings }).mappings;
    if (map.sourcesContent)
      map.sourcesContent = map.sourcesContent.map((content, index) => steps[index]?.sourcesContent?.[0] ?? content);
    return JSON.stringify(map);
  };
  if (path.endsWith(".map")) return remap(text);
  return text.replace(inlineMap, (data) =>
    Buffer.from(remap(Buffer.from(data, "base64").toString())).toString("base64"),
  );
}

/** Nothing for a segment in code that the build step added before anything else on its line. */
function traceBack(
  segment: SourceMapSegment,
  steps: readonly (SourceMapSegment[][] | undefined)[],
): SourceMapSegment[] {
  if (segment.length === 1) return [segment];
  const [generated, source, line, column, ...name] = segment;
  const step = steps[source];
  if (!step) return [segment];
  const origin = step[line]?.findLast(([start]) => start <= column);
  return origin && origin.length > 1 ? [[generated, source, origin[2], origin[3], ...name] as SourceMapSegment] : [];
}

const digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** Each number is written as its difference from the same field of the segment before. */
function decode(mappings: string): SourceMapSegment[][] {
  const fields = [0, 0, 0, 0, 0];
  return mappings.split(";").map((line) => {
    fields[0] = 0;
    return (line === "" ? [] : line.split(",")).map((segment) => {
      const differences = numbersIn(segment);
      for (const [index, difference] of differences.entries()) fields[index] = (fields[index] ?? 0) + difference;
      return fields.slice(0, differences.length) as SourceMapSegment;
    });
  });
}

/** A digit holds five bits, and a sixth that says whether more follow. The lowest bit of a number is its sign. */
function numbersIn(segment: string): number[] {
  const numbers: number[] = [];
  let [value, shift] = [0, 0];
  for (const character of segment) {
    const digit = digits.indexOf(character);
    value |= (digit & 31) << shift;
    shift += 5;
    if (digit & 32) continue;
    numbers.push(value & 1 ? -(value >>> 1) : value >>> 1);
    [value, shift] = [0, 0];
  }
  return numbers;
}
