/** A matrix with the same degrees and no short cycles among symbols of low degree, after Hu, Eleftheriou and Arnold's progressive edge growth. */
import { CodeStream, uniformSource } from "../../src/families/nb-ldpc/code/ensemble";
import { type Entry, type FieldMatrix, rowsByColumn } from "../../src/families/nb-ldpc/code/matrix";
import { range } from "../../src/math/integer";

/** A new edge avoids about this many of the checks that are nearest to its symbol. */
const NEAREST = 200;
/** Keeping symbols of higher degree apart as well spreads them evenly over the checks, which decodes worse. */
const LOW_DEGREE = 3;

/** Symbols of low degree are placed first, and each edge takes a random free socket that is far enough away. */
export function regrown(matrix: FieldMatrix, seed: number): FieldMatrix {
  const random = uniformSource(seed, CodeStream.analysis);
  const degrees = rowsByColumn(matrix).map((list) => list.length);
  const sockets = matrix.rows.flatMap((row, check) => row.map(({ value }) => ({ check, value })));
  const rows = matrix.rows.map((): Entry[] => []);
  const checksOf = degrees.map((): number[] => []);
  const rank = new Float64Array(rows.length);
  for (const column of range(matrix.n).sort((a, b) => degrees[a] - degrees[b])) {
    while (checksOf[column].length < degrees[column]) {
      const near = [...checksOf[column]];
      rank.fill(Infinity);
      for (const check of near) rank[check] = 0;
      for (let i = 0; i < near.length && near.length < NEAREST && degrees[column] <= LOW_DEGREE; i++)
        for (const entry of rows[near[i]])
          for (const check of checksOf[entry.column])
            if (rank[check] === Infinity) rank[check] = near.push(check);
      let best = Math.floor(random() * sockets.length);
      for (let tries = 0; tries < 100 && rank[sockets[best].check] < Infinity; tries++) {
        const other = Math.floor(random() * sockets.length);
        if (rank[sockets[other].check] > rank[sockets[best].check]) best = other;
      }
      const [{ check, value }] = sockets.splice(best, 1);
      // The last few sockets may all be in checks that the symbol has already.
      if (rank[check] === 0) degrees[column]--;
      else {
        rows[check].push({ column, value });
        checksOf[column].push(check);
      }
    }
  }
  return { ...matrix, rows };
}
