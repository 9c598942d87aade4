/**
 * Where addresses flow in the whole file, whichever of its functions ran before the target. It is Andersen's
 * analysis, with one node for each object: constraints are gathered from every body, and then solved.
 */
import type { FunctionDeclaration, ObjectDeclaration, Unit } from '../../syntax';
import { constraintsOf, DEVICES, READERS, WORLD, type Constraints, type Node, type Source } from './flow-constraints';

export interface FileFlow {
  /** By the file's code, or by code outside it that may have been given the address. */
  mayBeWritten(object: ObjectDeclaration): boolean;
  /** Whether code outside the file may hold its address, and what it may then do. */
  leak(object: ObjectDeclaration): 'writable' | 'readable' | undefined;
  /** Whether a device may have been given its address, or that of something which leads to it. */
  isKnownToDevice(object: ObjectDeclaration): boolean;
  /** The same of anything that the pointers in it lead to. */
  leadsToDeviceMemory(object: ObjectDeclaration): boolean;
  /** Whether a pointer that the function starts with, as a parameter or in a global, may lead to it. */
  isReachableOnEntry(fn: FunctionDeclaration, object: ObjectDeclaration): boolean;
  isAddressTaken(fn: FunctionDeclaration): boolean;
  /** The functions of the file that code outside it can call through a pointer. */
  callbacks(): FunctionDeclaration[];
  /** The objects that those functions, and all that they may call, name. */
  namedBy(functions: readonly FunctionDeclaration[]): ReadonlySet<Node>;
}

const flows = new WeakMap<Unit, Map<string, FileFlow>>();

export function fileFlowOf(unit: Unit, assertNames: readonly string[]): FileFlow {
  const byNames = flows.get(unit) ?? new Map<string, FileFlow>();
  const flow = byNames.get(assertNames.join()) ?? analyse(unit, constraintsOf(unit, assertNames));
  flows.set(unit, byNames.set(assertNames.join(), flow));
  return flow;
}

function analyse(unit: Unit, constraints: Constraints): FileFlow {
  const solver = new Solver(constraints);
  const written = new Set(constraints.writes.flatMap((source) => [...solver.addressesIn(source)]));
  const [writable, readable] = [solver.contentsOf(WORLD), solver.contentsOf(READERS)];
  const leak: FileFlow['leak'] = (object) => {
    if (writable.has(object)) return 'writable';
    return readable.has(object) ? 'readable' : undefined;
  };
  const reachedFrom = (starts: Iterable<Node>): ReadonlySet<Node> =>
    closure(starts, (node) => (node === WORLD ? [] : solver.contentsOf(node)));
  const knownToDevices = reachedFrom(solver.contentsOf(DEVICES));
  const reachable = new Map<FunctionDeclaration, ReadonlySet<Node>>();
  const reachableOnEntry = (fn: FunctionDeclaration): ReadonlySet<Node> => {
    const starts = [...fn.type.parameters, ...constraints.statics].flatMap((each) => [...solver.contentsOf(each)]);
    return reachedFrom(starts);
  };
  const calleesOf = (node: Node): Node[] => {
    const named = [...(constraints.named.get(node) ?? [])];
    return constraints.callsPointer.has(node) ? [...named, ...constraints.addressTaken] : named;
  };
  return {
    leak,
    leadsToDeviceMemory(object) {
      // What a caller outside the file has done with its arguments is not known.
      const counts = (node: Node): boolean => node !== WORLD || object.storage !== 'parameter';
      return [...reachedFrom(solver.contentsOf(object))].some((node) => counts(node) && knownToDevices.has(node));
    },
    isKnownToDevice: (object) => knownToDevices.has(object),
    mayBeWritten: (object) => written.has(object) || writable.has(object),
    isReachableOnEntry(fn, object) {
      if (!reachable.has(fn)) reachable.set(fn, reachableOnEntry(fn));
      return leak(object) !== undefined || reachable.get(fn)?.has(object) === true;
    },
    isAddressTaken: (fn) => constraints.addressTaken.has(fn),
    callbacks: () => unit.functions.filter((fn) => fn.body && (writable.has(fn) || readable.has(fn))),
    namedBy: (functions) => closure(functions, calleesOf),
  };
}

export function closure<Item>(starts: Iterable<Item>, next: (item: Item) => Iterable<Item>): Set<Item> {
  const found = new Set(starts);
  for (const item of found) for (const each of next(item)) found.add(each);
  return found;
}

/** Among addresses, `WORLD` stands for every object that has escaped, which keeps the sets small. */
class Solver {
  private readonly contents = new Map<Node, Set<Node>>([[WORLD, new Set([WORLD])]]);
  private hasGrown = true;

  constructor(private readonly constraints: Constraints) {
    while (this.hasGrown) {
      this.hasGrown = false;
      this.applyAll();
    }
  }

  contentsOf(node: Node): Set<Node> {
    const found = this.contents.get(node) ?? new Set();
    this.contents.set(node, found);
    return found;
  }

  addressesIn({ node, loads }: Source): Set<Node> {
    let addresses = new Set([node]);
    for (let count = 0; count < loads; count++)
      addresses = new Set([...addresses].flatMap((each) => (each === WORLD ? [WORLD] : [...this.contentsOf(each)])));
    return addresses;
  }

  private store(into: Node, addresses: Iterable<Node>): void {
    const contents = this.contentsOf(into);
    const before = contents.size;
    for (const address of addresses) contents.add(address);
    this.hasGrown ||= contents.size > before;
  }

  private storeAll(into: Node, sources: readonly Source[]): void {
    for (const source of sources) this.store(into, this.addressesIn(source));
  }

  private applyAll(): void {
    for (const { into, values } of this.constraints.stores)
      for (const source of into) for (const node of this.addressesIn(source)) this.storeAll(node, values);
    for (const { callee, args, result } of this.constraints.pointerCalls)
      for (const node of callee.flatMap((source) => [...this.addressesIn(source)])) this.call(node, args, result);
    for (const node of [...this.contentsOf(WORLD), ...this.contentsOf(READERS)]) this.letOut(node);
  }

  private call(callee: Node, args: readonly (readonly Source[])[], result: Node): void {
    const parameters = this.constraints.parameters.get(callee);
    args.forEach((values, at) => this.storeAll(parameters?.[at] ?? WORLD, values));
    this.store(result, parameters ? this.contentsOf(callee) : [WORLD]);
  }

  /** Code outside can follow the pointers in an escaped object, and call an escaped function, whose node holds its result. */
  private letOut(node: Node): void {
    this.store(WORLD, this.contentsOf(node));
    if (this.contentsOf(WORLD).has(node)) this.store(node, [WORLD]);
    for (const parameter of this.constraints.parameters.get(node) ?? []) this.store(parameter, [WORLD]);
  }
}
