import fc from 'fast-check';

// A fixed seed keeps a red build reproducible. Set SEED to explore other inputs.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261221) });
