import { isCacheProcess, serveCacheCalls } from './action/cache/cache-process.js';
import { savePackageCaches } from './action/cache/package-caches.js';
import { type Inputs, readInputs } from './action/event/inputs.js';
import { setUnplannedOutputs } from './action/outputs.js';
import { planStep } from './action/plan-step.js';
import { runAsStep } from './action/runner/step.js';

export function main(): Promise<void> {
  if (isCacheProcess()) return serveCacheCalls();
  return runAsStep(async (step) => {
    const inputs = readInputsOrSayUnknown();
    if (inputs.command === 'plan') return planStep(step, inputs);
    return (await import('./action/run-step.js')).runStep(step, inputs);
  });
}

export function post(): Promise<void> {
  if (isCacheProcess()) return serveCacheCalls();
  return runAsStep(savePackageCaches);
}

function readInputsOrSayUnknown(): Inputs {
  try {
    return readInputs();
  } catch (error) {
    setUnplannedOutputs();
    throw error;
  }
}
