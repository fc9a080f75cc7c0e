/**
 * log and exp from additions, multiplications and divisions alone. Libraries differ in their last bit;
 * these give the same bits here and in templates/native/exact.h, so both engines quantize the same noise.
 */

const bytes: DataView = new DataView(new ArrayBuffer(8));

/** For positive normal numbers. */
export function portableLog(x: number): number {
  bytes.setFloat64(0, x);
  const high = bytes.getUint32(0);
  bytes.setUint32(0, (high & 0xfffff) | 0x3fe00000);
  const small = bytes.getFloat64(0) < Math.SQRT1_2;
  const mantissa = bytes.getFloat64(0) * (small ? 2 : 1);
  const exponent = (high >>> 20) - (small ? 1023 : 1022);
  const s = (mantissa - 1) / (mantissa + 1);
  let series = 0;
  for (let k = 21; k > 0; k -= 2) series = series * (s * s) + 1 / k;
  return 2 * s * series + exponent * Math.LN2;
}

/** For x up to 0. */
export function portableExp(x: number): number {
  if (x < -700) return 0;
  const exponent = Math.floor(x / Math.LN2 + 0.5);
  const rest = x - exponent * Math.LN2;
  let series = 1;
  for (let k = 13; k > 0; k--) series = 1 + series * (rest / k);
  bytes.setUint32(0, (exponent + 1023) << 20);
  bytes.setUint32(4, 0);
  return series * bytes.getFloat64(0);
}
