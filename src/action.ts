import { isCacheProcess, serveCacheCalls } from './action/cache/cache-process.js';
import { savePackageCaches } from './action/cache/package-caches.js';
import { type Inputs, readInputs } from './action/event/inputs.js';
import { setUnplannedOutputs } from './action/outputs.js';
import { runPlanStep } from './action/plan-step.js';
import { runAsStep } from './action/step.js';

/** The runner calls this when it reaches the step. */
export function main(): Promise<void> {
  if (isCacheProcess()) return serveCacheCalls();
  return runAsStep(async (step) => {
    const inputs = readInputsOrSetUnknown();
    if (inputs.command === 'plan') return runPlanStep(step, inputs);
    if (inputs.command === 'build')
      return (await import('./action/build/build-step.js')).runBuildStep(step, inputs);
    return (await import('./action/build/run-step.js')).runTasksStep(step, inputs);
  });
}

/** The runner calls this when the job ends. */
export function post(): Promise<void> {
  if (isCacheProcess()) return serveCacheCalls();
  return runAsStep(async ({ cache }) => {
    await savePackageCaches(cache);
    return true;
  });
}

function readInputsOrSetUnknown(): Inputs {
  try {
    return readInputs();
  } catch (error) {
    setUnplannedOutputs();
    throw error;
  }
}
