import type { Family } from "./family";
import { ldpc } from "./ldpc";

export const FAMILIES: readonly Family[] = [ldpc];
