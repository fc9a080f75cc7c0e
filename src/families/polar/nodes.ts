/** The leaves of the pruned decoding tree. Models and hardware walk the same list. */
import { Role } from "./code/block";

/** 2^level bits of u from `first`. All are frozen but the last, whose role is the node's. */
export interface TreeNode {
  readonly first: number;
  readonly level: number;
  readonly role: number;
}

/** In decoding order. The root is always split. */
export function nodesOf(roles: Uint8Array, maxNode: number): TreeNode[] {
  const split = (first: number, level: number): TreeNode[] => {
    const size = 2 ** level;
    const role = roles[first + size - 1];
    const whole =
      size <= Math.min(maxNode, roles.length / 2) &&
      role !== Role.parity &&
      roles.subarray(first, first + size - 1).every((each) => each === Role.frozen);
    if (whole || level === 0) return [{ first, level, role }];
    return [...split(first, level - 1), ...split(first + size / 2, level - 1)];
  };
  return split(0, Math.log2(roles.length));
}
