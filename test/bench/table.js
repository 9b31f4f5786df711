const figure = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });

/** Each row is a measure, its unit, two figures, and the most that their ratio may be. */
export function printRatios([title, ours, theirs], rows) {
  const cells = [
    [title, ours, theirs, "ratio", "target", ""],
    ...rows.map(([measure, unit, a, b, target]) => [
      measure,
      `${figure(a)} ${unit}`,
      `${figure(b)} ${unit}`,
      `${(a / b).toFixed(2)}×`,
      target === undefined ? "" : `${target}×`,
      target === undefined ? "" : a / b <= target ? "met" : "MISSED",
    ]),
  ];
  const width = (column) => Math.max(...cells.map((row) => row[column].length));
  for (const row of cells) {
    console.log(
      row
        .map((cell, column) => cell[column === 0 ? "padEnd" : "padStart"](width(column)))
        .join("  ")
        .trimEnd(),
    );
  }
  console.log();
}
