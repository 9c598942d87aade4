/**
 * The strongly connected components that `entry` reaches, by Tarjan's algorithm. They come in reverse post-order, so
 * every edge between two of them points forward.
 */
export function componentsFrom<T>(entry: T, successorsOf: (node: T) => readonly T[]): Set<T>[] {
  const components: Set<T>[] = [];
  const stack: T[] = [];
  /** A node's place on the stack, and infinity once its component is known. */
  const places = new Map<T, number>();
  const visit = (node: T): number => {
    const place = stack.push(node) - 1;
    places.set(node, place);
    // The successor that is visited last comes first in the result.
    const reached = successorsOf(node)
      .toReversed()
      .map((next) => places.get(next) ?? visit(next));
    const lowest = Math.min(place, ...reached);
    if (lowest < place) return lowest;
    const component = new Set(stack.splice(place));
    for (const member of component) places.set(member, Infinity);
    components.push(component);
    return Infinity;
  };
  visit(entry);
  return components.reverse();
}
