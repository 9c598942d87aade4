/** Gives a node of the tree the same number, and a key the same variable, in every round of the translation. */
import { newVariable, type Range, type Variable } from '../../ir';

export class Names {
  private readonly nodes = new Map<object, number>();
  private readonly variables = new Map<string, Variable>();

  numberOf(node: object): number {
    const number = this.nodes.get(node) ?? this.nodes.size;
    this.nodes.set(node, number);
    return number;
  }

  variableFor(key: string, name: string, rank = 0, range?: Range): Variable {
    const fullKey = `${key} ${rank} ${range?.low} ${range?.high}`;
    const variable = this.variables.get(fullKey) ?? newVariable(name, rank, range);
    this.variables.set(fullKey, variable);
    return variable;
  }
}
