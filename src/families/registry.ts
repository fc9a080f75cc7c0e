import type { Family } from "./family";
import { ldpc } from "./ldpc";
import { viterbi } from "./viterbi";
import { viterbiQuantizer } from "./viterbi-quantizer";

export const FAMILIES: readonly Family[] = [ldpc, viterbi, viterbiQuantizer];
