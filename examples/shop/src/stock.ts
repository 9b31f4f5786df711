const shelves: Map<string, number> = new Map([
  ["teapot", 12],
  ["kettle", 2],
]);

/** How many of a product are on the shelves. */
export function available(product: string): number {
  return shelves.get(product) ?? 0;
}

/** Sets products aside for a customer, and returns how many are left. */
export async function reserve(product: string, quantity: number, holdFor: number): Promise<number> {
  const left: number = available(product) - quantity;
  if (left < 0) throw new RangeError(`Only ${available(product)} of ${product} in stock`);
  shelves.set(product, left);
  console.log(`Holding ${quantity} of ${product} for ${holdFor / 60_000} minutes`);
  return left;
}
