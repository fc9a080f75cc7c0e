/** NumPy's .npy files, versions 1 to 3, holding real numbers. */
import { InputError } from "../errors";

export interface NumericArray {
  readonly shape: readonly number[];
  /** In row-major order. */
  readonly values: Float64Array;
}

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;

const GETTERS: Record<string, Getter> = {
  i1: (view, at) => view.getInt8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

export function isNpy(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 6) === "\x93NUMPY";
}

/** Values of one of NumPy's type codes, such as "f4", packed end to end. */
export function rawValues(bytes: Buffer, type: string, littleEndian: boolean): Float64Array {
  const [view, size] = [new DataView(bytes.buffer, bytes.byteOffset, bytes.length), Number(type[1])];
  return new Float64Array(Math.floor(bytes.length / size)).map((_, i) =>
    GETTERS[type](view, i * size, littleEndian),
  );
}

export function readNpy(bytes: Buffer, label: string): NumericArray {
  const damaged = (): InputError =>
    new InputError(`${label}: not a whole .npy file. Save it again with numpy.save.`);
  if (!isNpy(bytes) || bytes.length < 12) throw damaged();
  const start = bytes[6] === 1 ? 10 : 12;
  const end = start + (bytes[6] === 1 ? bytes.readUInt16LE(8) : bytes.readUInt32LE(8));
  const header = bytes.toString("latin1", start, Math.min(end, 4096));
  const [, order, type] = /'descr': *'([<>|=]?)(\w+)'/.exec(header) ?? [];
  const sides = /'shape': *\(([\d, ]*)\)/.exec(header)?.[1];
  if (type === undefined || sides === undefined) throw damaged();
  if (!Object.hasOwn(GETTERS, type)) {
    throw new InputError(
      `${label}: holds ${type} values. Save signed real numbers, as with astype("float32").`,
    );
  }
  const shape = (sides.match(/\d+/g) ?? []).map(Number);
  if (shape.reduce((a, b) => a * b, Number(type[1])) !== bytes.length - end) throw damaged();
  const values = rawValues(bytes.subarray(end), type, order !== ">");
  if (!/'fortran_order': *True/.test(header) || shape.length < 2) return { shape, values };
  if (shape.length > 2)
    throw new InputError(
      `${label}: a Fortran-order array of ${shape.length} dimensions. Save it in C order.`,
    );
  return { shape, values: transposed(values, shape[1]) };
}

/** The transpose of a row-major matrix with that many rows. */
export function transposed(values: Float64Array, rows: number): Float64Array {
  const columns = values.length / rows;
  return values.map((_, i) => values[(i % rows) * columns + Math.floor(i / rows)]);
}
