// Without turbo.json, the packages' scripts are the tasks. Each runs after the same script of its dependencies,
// unless the workspace's Nx settings say otherwise.

import { escapeGlob } from '../../../../common/globs/patterns.js';
import { childPath, relativePath } from '../../../../common/paths.js';
import { ROOT_UNIT, type TaskRequest, type TaskRule, type TaskRules } from '../../../../model/task-rules.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import type { Manifest } from '../../npm/manifest.js';
import { listEntryPoints } from '../inputs/entry-points.js';
import type { Packages } from '../packages.js';
import { NxTargets } from './nx-targets.js';
import { Scripts } from './scripts.js';

const BUILD_SCRIPT = /^(?:build|compile|bundle)(?:$|[:_-])/;
const USUAL_OUTPUT_FOLDERS = ['dist', 'build', 'out', '.next', '.output', '.nuxt', '.svelte-kit'];
// Folders of these names hold sources in some packages and outputs in others.
const POSSIBLE_OUTPUT_FOLDERS = ['lib', 'public'];

export function readScriptRules(snapshot: Snapshot, packages: Packages, request: TaskRequest): TaskRules {
  const scripts = new Scripts(packages);
  const nx = new NxTargets(snapshot, packages);
  const findRule = (unit: string, task: string): TaskRule | undefined => {
    const manifest = scripts.findManifest(unit);
    if (unit === ROOT_UNIT || !manifest) return undefined;
    const base =
      task === 'build' && request.template
        ? request.template
        : makeScriptRule(snapshot, manifest, task, scripts.findCommand(unit, task), request);
    return { ...base, ...nx.readOverrides(unit, task) };
  };
  return {
    source: "the packages' scripts",
    taskNames: [...scripts.listNames(), ...nx.listTargetNames(), ...(request.template ? ['build'] : [])],
    findRule,
    listWarnings(used) {
      const withoutScript = used
        .filter(({ unit, task }) => nx.hasOwnCommand(unit, task) && findRule(unit, task)?.run === undefined)
        .map(({ unit, task }) => `${unit}#${task}`);
      if (withoutScript.length === 0) return nx.listWarnings(used);
      const warning =
        `No command runs for ${withoutScript.join(', ')}, because buildplan runs no Nx executor. ` +
        'Add a script of that name to each package.';
      return [warning, ...nx.listWarnings(used)];
    },
  };
}

function makeScriptRule(
  snapshot: Snapshot,
  manifest: Manifest,
  task: string,
  run: string | undefined,
  request: TaskRequest,
): TaskRule {
  if (!BUILD_SCRIPT.test(task)) {
    // A test or a check that is asked for together with the build may read what the build writes.
    const needs =
      request.tasks.includes('build') && !/^(?:pre|gen|codegen|clean)/.test(task) ? ['build'] : [];
    // Whatever the script writes is unknown, so its success must not stand in for a run on another machine.
    return { run, needs: [`^${task}`, ...needs], trace: 'verifying' };
  }
  // A listed file may be a source that is not committed yet, unless its folder has a name that only outputs have.
  const isGenerated = (name: string): boolean => {
    const path = childPath(manifest.folder, name);
    const files = snapshot.isListed(path) ? [path] : snapshot.filesUnder(path);
    return USUAL_OUTPUT_FOLDERS.includes(name) ? !files.some(request.isTracked) : files.length === 0;
  };
  const builtEntries = listEntryPoints(manifest)
    .map((path) => relativePath(manifest.folder, path).split('/')[0] as string)
    .filter((name) => name !== '' && !name.includes('*') && isGenerated(name));
  const names = new Set([
    ...builtEntries,
    ...[...USUAL_OUTPUT_FOLDERS, ...POSSIBLE_OUTPUT_FOLDERS].filter(isGenerated),
  ]);
  const outputs = [...names].map((name) =>
    /.\.\w+$/.test(name) ? escapeGlob(name) : `${escapeGlob(name)}/**`,
  );
  return {
    run,
    needs: [`^${task}`],
    outputs: [...outputs, '!.next/cache/**'],
    // The outputs are a guess. Dependents therefore see the inputs too, and a result is restored only when the
    // manifest shows where the build writes.
    cutoff: false,
    trace: builtEntries.length > 0 ? 'constructive' : 'verifying',
  };
}
