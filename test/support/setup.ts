import fc from "fast-check";

// Seeded, so that a run repeats. BITTRUE_TEST_SEED explores other cases.
fc.configureGlobal({ seed: Number(process.env.BITTRUE_TEST_SEED ?? 1) });
