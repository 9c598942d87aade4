/** No program of a sensible size fails as this counterexample does. */
export class CannotReproduce extends Error {}
