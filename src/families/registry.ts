import type { Family } from "./family";
import { ldpc } from "./ldpc";
import { nbLdpc } from "./nb-ldpc";

export const FAMILIES: readonly Family[] = [ldpc, nbLdpc];
