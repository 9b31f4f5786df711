import { dirname, resolve } from "node:path";
import { decode, encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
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
    map.mappings = encode(mappings);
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
