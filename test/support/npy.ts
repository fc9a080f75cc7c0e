/** A version 1 .npy file, laid out as NumPy's format document describes. */
export function npy(type: string, shape: number[], data: ArrayBufferView, fortran = false) {
  const fields = `{'descr': '${type}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape.join(", ")},), }`;
  const header = `${fields.padEnd(117)}\n`;
  const body = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  return Buffer.concat([
    Buffer.from("\x93NUMPY\x01\x00", "latin1"),
    Buffer.of(header.length, 0),
    Buffer.from(header),
    body,
  ]);
}
