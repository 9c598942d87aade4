/**
 * A syntax tree as a graph of plain objects. Walking it without regard to the kinds of its nodes means that no part can
 * be overlooked: a type inside an attribute is found like one inside a cast. Neither walk recurses.
 */

type Fields = Record<string, unknown>;

/** Positions and literals refer to nothing, and a large table is made of little else. */
function mayRefer(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  const { kind, line } = value as Fields;
  return kind !== 'number' && kind !== 'string' && line === undefined;
}

/** Everything that `root` leads to. The walk does not go on from an object that `isBoundary`. */
export function objectsBelow(root: object, isBoundary: (value: object) => boolean = () => false): Set<object> {
  const reached = new Set([root]);
  for (const holder of reached) {
    if (holder !== root && isBoundary(holder)) continue;
    for (const value of Object.values(holder)) if (mayRefer(value)) reached.add(value);
  }
  return reached;
}

/** A deep copy in which each object gives way to its `substitute`. Sharing and cycles are kept. */
export function copyGraph<T extends object>(root: T, substitute: (value: object) => object): T {
  const copies = new Map<object, object>();
  const copyOf = (value: object): object => {
    const source = substitute(value);
    if (!copies.has(source)) copies.set(source, Array.isArray(source) ? [] : {});
    return copies.get(source)!;
  };
  const copy = copyOf(root);
  for (const [source, target] of copies)
    for (const [key, value] of Object.entries(source))
      (target as Fields)[key] = mayRefer(value) ? copyOf(value) : value;
  return copy as T;
}
