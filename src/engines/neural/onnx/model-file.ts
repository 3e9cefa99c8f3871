/** Writes a graph as an ONNX file, which is a protocol buffer. The field numbers are those of `onnx.proto`. */

export type Elements = Float32Array | Uint8Array | Int8Array | Int32Array | BigInt64Array;

export interface Tensor<Data extends Elements = Elements> {
  data: Data;
  dims: readonly number[];
}

/** ONNX's number for each type of element. */
export const ELEMENT_TYPES = { float32: 1, uint8: 2, int8: 3, int32: 6, int64: 7 } as const;
export type ElementType = keyof typeof ELEMENT_TYPES;

export function typeOf(data: Elements): ElementType {
  if (data instanceof Float32Array) return 'float32';
  if (data instanceof Int32Array) return 'int32';
  if (data instanceof BigInt64Array) return 'int64';
  return data instanceof Int8Array ? 'int8' : 'uint8';
}

/** A plain number is an integer. */
export type Attribute = number | number[] | string | { float: number };

export interface Node {
  /** With the prefix `microsoft.` for an operator that ONNX Runtime adds to the standard. */
  operator: string;
  inputs: string[];
  outputs: string[];
  attributes: Record<string, Attribute>;
}

export interface GraphParts {
  nodes: Node[];
  constants: Map<string, Tensor>;
  inputs: Map<string, ElementType>;
  outputs: Map<string, ElementType>;
}

const [IR_VERSION, OPERATOR_SET] = [10, 20];
const [EXTRA_PREFIX, EXTRA_DOMAIN] = ['microsoft.', 'com.microsoft'];

/** Bytes in pieces, so that weights are copied only once, at the end. */
type Bytes = Uint8Array[];

function varint(value: number): Uint8Array {
  const bytes: number[] = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return Uint8Array.of(...bytes, Number(rest));
}

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);
const integer = (field: number, value: number): Bytes => [varint(field << 3), varint(value)];
const float = (field: number, value: number): Bytes => [varint((field << 3) | 5), bytesOf(Float32Array.of(value))];
const text = (field: number, value: string): Bytes => nested(field, [Buffer.from(value)]);

function nested(field: number, ...parts: Bytes[]): Bytes {
  const pieces = parts.flat();
  return [varint((field << 3) | 2), varint(pieces.reduce((sum, { length }) => sum + length, 0)), ...pieces];
}

function attribute([name, value]: [string, Attribute]): Bytes {
  const withType = (type: number, content: Bytes): Bytes => nested(5, text(1, name), content, integer(20, type));
  if (typeof value === 'number') return withType(2, integer(3, value));
  if (typeof value === 'string') return withType(3, text(4, value));
  if ('float' in value) return withType(1, float(2, value.float));
  return withType(
    7,
    value.flatMap((item) => integer(8, item)),
  );
}

const node = ({ operator, inputs, outputs, attributes }: Node): Bytes =>
  nested(
    1,
    inputs.flatMap((name) => text(1, name)),
    outputs.flatMap((name) => text(2, name)),
    text(4, operator.replace(EXTRA_PREFIX, '')),
    Object.entries(attributes).flatMap(attribute),
    text(7, operator.startsWith(EXTRA_PREFIX) ? EXTRA_DOMAIN : ''),
  );

const constant = ([name, { data, dims }]: [string, Tensor]): Bytes =>
  nested(
    5,
    dims.flatMap((size) => integer(1, size)),
    integer(2, ELEMENT_TYPES[typeOf(data)]),
    text(8, name),
    nested(9, [bytesOf(data)]),
  );

/** An input or output, of any shape. */
const port = (field: number, [name, type]: [string, ElementType]): Bytes =>
  nested(field, text(1, name), nested(2, nested(1, integer(1, ELEMENT_TYPES[type]))));

export function modelFileOf({ nodes, constants, inputs, outputs }: GraphParts): Uint8Array {
  const graph = nested(
    7,
    nodes.map((each) => Buffer.concat(node(each))),
    text(2, 'graph'),
    [...constants].flatMap(constant),
    [...inputs].flatMap((each) => port(11, each)),
    [...outputs].flatMap((each) => port(12, each)),
  );
  const operatorSets = [
    nested(8, text(1, ''), integer(2, OPERATOR_SET)),
    nested(8, text(1, EXTRA_DOMAIN), integer(2, 1)),
  ];
  return Buffer.concat([...integer(1, IR_VERSION), ...graph, ...operatorSets.flat()]);
}
