import fc from 'fast-check';

// Property tests are the same on every run. FUZZ_RUNS and FUZZ_SEED ask for more, or other, cases.
fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 1997), numRuns: Number(process.env.FUZZ_RUNS ?? 100) });
