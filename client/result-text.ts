const longest: number = 80;

function oneLine(text: string): string {
  return text
    .split("\n")
    .map((line) => line.trim())
    .join(" ")
    .trim();
}

/** The whole of a formatted result on one line, unless that would be too long to stand beside a call. */
export function shortResult(value: string): string | undefined {
  const line: string = oneLine(value);
  return line.length <= longest ? line : undefined;
}

/** As much of a message as fits beside a call. */
export function shortened(message: string): string {
  return shortResult(message) ?? `${[...oneLine(message)].slice(0, longest).join("")}…`;
}
