import type { Family } from "./family";
import { ldpc } from "./ldpc";
import { nbLdpc } from "./nb-ldpc";
import { polar } from "./polar";
import { viterbi } from "./viterbi";
import { viterbiQuantizer } from "./viterbi-quantizer";

export const FAMILIES: readonly Family[] = [ldpc, polar, viterbi, viterbiQuantizer, nbLdpc];
