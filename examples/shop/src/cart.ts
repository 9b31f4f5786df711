/** The price of an order line, after a discount in percent. */
export function total(price: number, quantity: number, discount: number): number {
  return Math.round(price * quantity * (100 - discount)) / 100;
}
