/** x = u G, with G the Kronecker power of [[1,0],[1,1]] and no bit reversal. In place; its own inverse. */
export function transform(bits: Uint8Array): Uint8Array {
  for (let half = 1; half < bits.length; half *= 2) {
    for (let start = 0; start < bits.length; start += 2 * half) {
      for (let i = start; i < start + half; i++) bits[i] ^= bits[i + half];
    }
  }
  return bits;
}

/**
 * Fills in the frozen places of `word` so that it is a codeword, and leaves the others. Encoding twice does
 * that only for well-ordered frozen sets; this works for any.
 */
export function completeSystematic(word: Uint8Array, frozen: (index: number) => boolean): Uint8Array {
  const solve = (start: number, size: number): void => {
    if (size === 1) {
      if (frozen(start)) word[start] = 0;
      return;
    }
    // The word is (a + b, b) for two half-length codewords, so b comes first.
    const half = size / 2;
    solve(start + half, half);
    for (let i = start; i < start + half; i++) word[i] ^= word[i + half];
    solve(start, half);
    for (let i = start; i < start + half; i++) word[i] ^= word[i + half];
  };
  solve(0, word.length);
  return word;
}

export function onesIn(index: number): number {
  return index.toString(2).replaceAll("0", "").length;
}
