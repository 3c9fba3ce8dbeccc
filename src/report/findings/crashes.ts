// Reports a crash: the read, the name, and the chain of imports that gets there.
import type { NewCrash } from '../../analysis/load-order/crash-changes.js';
import type { Crash } from '../../analysis/load-order/crashes.js';
import type { Block, Diagnostic, Finding } from './finding.js';
import { listNames, name, type Phrase, place, say, strong } from './phrase.js';
import { failsOn, type ProjectResult } from './project-result.js';
import { describeRoute, type Route } from './route.js';

const MAX_ENTRIES = 3;
const MAX_STOPS = 12;
const MAX_RELATED = 20;

/** Every new crash is reported, whether or not a gate fails on it. */
export function reportCrashes(project: ProjectResult): Finding[] {
  return (project.newCrashes ?? []).map((crash) => {
    const fails = failsOn(project, 'new-fragile') || (crash.live && failsOn(project, 'new-crash'));
    return {
      topic: 'crash',
      fails,
      title: say`${formatTitle(crash)}: ${name(crash.name)} at ${place(crash)}${project.inProject}`,
      blocks: [...describeCrash(crash), { text: say`${strong('To fix it,')} ${suggestRemedy(crash)}` }],
      diagnostics: [diagnoseCrash(project, crash, fails)],
    };
  });
}

function formatTitle({ live, wasFragile }: NewCrash): string {
  if (wasFragile) return 'A fragile read now crashes';
  return live ? 'New crash' : 'New fragile read';
}

export function describeCrash(crash: Crash): Block[] {
  const { chain } = crash;
  return [
    { text: describeRead(crash) },
    { text: say`${describeCause(crash)}${chain.length > 0 ? ':' : '.'}` },
    ...(chain.length > 0 ? [{ route: toRoute(crash) }] : []),
    ...describeOtherEntries(crash),
  ];
}

function describeRead(crash: Crash): Phrase {
  const { declaration, calledFrom, error } = crash;
  const caller = calledFrom ? say`, called from ${place(calledFrom)},` : [];
  const outcome = error === undefined ? say`It gets ${name('undefined')}` : say`That throws ${name(error)}`;
  return say`${place(crash)}${caller} reads ${name(crash.name)} before ${place(declaration)} has initialised it. ${outcome}.`;
}

function describeCause({ live, entry }: Crash): Phrase {
  return live
    ? say`It happens when the program starts at ${name(entry)}`
    : say`It would happen if ${name(entry)} were loaded first`;
}

function describeOtherEntries({ entries, entry }: Crash): Block[] {
  const others = entries.filter((other) => other !== entry);
  return others.length > 0 ? [{ text: say`It also happens from ${listNames(others, MAX_ENTRIES)}.` }] : [];
}

function suggestRemedy({ name: read, declaration, path, remedy }: Crash): Phrase {
  if (remedy !== undefined) return say`change that line. ${remedy}`;
  if (declaration.path === path)
    return say`move ${name(read)} into a file that is in no cycle, or use it later.`;
  return say`break the cycle, read ${name(read)} inside a function that runs later, or move it into a file that is in no cycle.`;
}

function toRoute({ chain }: Crash): Route {
  return { kind: 'chain', steps: chain.map((link) => ({ ...link, isAdded: false })) };
}

function diagnoseCrash({ plan }: ProjectResult, crash: NewCrash, fails: boolean): Diagnostic {
  const route = crash.chain.length > 0 ? say`: ${describeRoute(toRoute(crash), MAX_STOPS)}` : [];
  return {
    rule: crash.live ? 'new-crash' : 'new-fragile',
    level: fails ? 'error' : 'warning',
    title: formatTitle(crash),
    message: say`${describeRead(crash)} ${describeCause(crash)}${route}. To fix it, ${suggestRemedy(crash)}`,
    place: { path: crash.path, line: crash.line },
    identity: [plan.ecosystem, plan.folder, crash.path, crash.name],
    related: crash.chain.slice(-MAX_RELATED),
  };
}
