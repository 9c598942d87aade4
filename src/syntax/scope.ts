/** What names mean at one point of a file. */
import type { CType, Declaration, LogicDefinition } from './tree';

/** `ghost` is a variable of ACSL's ghost code, whose value is not followed. */
export type Binding = Declaration | { readonly kind: 'typedef'; readonly type: CType } | { readonly kind: 'ghost' };

export interface Names {
  lookUp(name: string): Binding | undefined;
  lookUpTag(tag: string): CType | undefined;
  logicDefinitions(name: string): readonly LogicDefinition[];
}

export class Scope implements Names {
  readonly bindings = new Map<string, Binding>();
  readonly tags = new Map<string, CType>();

  constructor(private readonly outer: Names) {}

  lookUp(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.outer.lookUp(name);
  }

  lookUpTag(tag: string): CType | undefined {
    return this.tags.get(tag) ?? this.outer.lookUpTag(tag);
  }

  logicDefinitions(name: string): readonly LogicDefinition[] {
    return this.outer.logicDefinitions(name);
  }
}
