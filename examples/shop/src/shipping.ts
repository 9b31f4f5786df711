export interface Parcel {
  readonly grams: number;
  readonly speed: "standard" | "express";
}

/** What it costs to send a parcel. */
export function quote(parcel: Parcel): number {
  const base: number = 4 + Math.ceil(parcel.grams / 500);
  return parcel.speed === "express" ? base * 2 : base;
}
