import type { Family } from "./family";
import { ldpc } from "./ldpc";
import { polar } from "./polar";

export const FAMILIES: readonly Family[] = [ldpc, polar];
