/** Builds an ONNX graph, and differentiates it in reverse mode. */

import type { Attribute, Elements, ElementType, GraphParts, Node, Tensor } from './model-file.js';

/** A tensor that the graph takes, holds or computes. */
export interface Value {
  readonly name: string;
  /** Whether it depends on a parameter, and so has a gradient. */
  varies: boolean;
}

/** For each input of an operation: its gradient, given that of the output. */
export type Derivatives = [input: Value, gradientOf: (gradient: Value) => Value][];

export class Graph {
  private readonly nodes: Node[] = [];
  private readonly constants = new Map<string, Tensor>();
  private readonly inputs = new Map<string, ElementType>();
  private readonly outputs = new Map<string, ElementType>();
  /** The operations that have a gradient, in the order of computing. */
  private readonly tape: { output: Value; derivatives: Derivatives }[] = [];
  private readonly shared = new Map<string, unknown>();
  private count = 0;

  input(name: string, type: ElementType = 'float32'): Value {
    this.inputs.set(name, type);
    return { name, varies: false };
  }

  /** An input that gradients are taken with respect to. */
  parameter(name: string): Value {
    return { ...this.input(name), varies: true };
  }

  constant(data: Elements, dims: readonly number[] = [data.length]): Value {
    const value = this.newValue();
    this.constants.set(value.name, { data, dims });
    return value;
  }

  scalar(number: number): Value {
    return this.once(`scalar ${number}`, () => this.constant(Float32Array.of(number), []));
  }

  /** A shape or a list of axes. */
  integers(...list: number[]): Value {
    return this.once(`integers ${list}`, () => this.constant(BigInt64Array.from(list, BigInt)));
  }

  /** What `build` returns, which is built only the first time that `key` is asked for. */
  once<Built>(key: string, build: () => Built): Built {
    if (!this.shared.has(key)) this.shared.set(key, build());
    return this.shared.get(key) as Built;
  }

  /** Applies an ONNX operator. The result has no gradient unless `differentiable` gives it one. */
  apply(operator: string, inputs: Value[], attributes: Record<string, Attribute> = {}): Value {
    return this.applyMany(1, operator, inputs, attributes)[0];
  }

  applyMany(count: number, operator: string, inputs: Value[], attributes: Record<string, Attribute> = {}): Value[] {
    const outputs = Array.from({ length: count }, () => this.newValue());
    const namesOf = (values: Value[]): string[] => values.map(({ name }) => name);
    this.nodes.push({ operator, inputs: namesOf(inputs), outputs: namesOf(outputs), attributes });
    return outputs;
  }

  differentiable(output: Value, derivatives: Derivatives): Value {
    const varying = derivatives.filter(([input]) => input.varies);
    output.varies = varying.length > 0;
    if (output.varies) this.tape.push({ output, derivatives: varying });
    return output;
  }

  /** Adds the nodes that carry `gradient`, the loss's at `value`, back to everything that `value` depends on. */
  backpropagate(value: Value, gradient: Value): Map<Value, Value> {
    const gradients = new Map([[value, gradient]]);
    for (const { output, derivatives } of this.tape.toReversed()) {
      const arriving = gradients.get(output);
      for (const [input, gradientOf] of arriving ? derivatives : []) {
        const [own, earlier] = [gradientOf(arriving as Value), gradients.get(input)];
        gradients.set(input, earlier ? this.apply('Add', [earlier, own]) : own);
      }
    }
    return gradients;
  }

  output(name: string, value: Value, type: ElementType = 'float32'): void {
    this.nodes.push({ operator: 'Identity', inputs: [value.name], outputs: [name], attributes: {} });
    this.outputs.set(name, type);
  }

  /** The graph without what no output needs. */
  parts(): GraphParts {
    const needed = new Set(this.outputs.keys());
    const nodes = this.nodes.toReversed().filter(({ inputs, outputs }) => {
      const isNeeded = outputs.some((name) => needed.has(name));
      if (isNeeded) for (const name of inputs) needed.add(name);
      return isNeeded;
    });
    const used = <Item>(items: Map<string, Item>): Map<string, Item> =>
      new Map([...items].filter(([name]) => needed.has(name)));
    return {
      nodes: nodes.reverse(),
      constants: used(this.constants),
      inputs: used(this.inputs),
      outputs: this.outputs,
    };
  }

  private newValue(): Value {
    return { name: `#${this.count++}`, varies: false };
  }
}
