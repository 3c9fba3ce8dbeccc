import { hashText } from './hashes.js';
import { describeKey, type Requirement } from './keys.js';

export type FileVersion = readonly [path: string, version: string];
/** A requirement as a task saw it. A listing keeps its files, so that a change can be named. */
export type Seen = readonly [requirement: Requirement, version: string, files?: readonly FileVersion[]];
/** What was asked for together. */
export type Step = readonly Seen[];

export interface Output {
  readonly path: string;
  readonly version: string;
  /** It was there before the run and may be a source, so it is checked but never written. */
  readonly isFound?: boolean;
  /** Named by the running task, not by its declared outputs. */
  readonly isProvided?: boolean;
}

/** One successful run. */
export interface Trace {
  /** In order. The first holds the task's definition and what it declares. */
  readonly steps: readonly Step[];
  readonly outputs: readonly Output[];
  /** A hash of the keys that dependents see. */
  readonly result: string;
  /** The hash of its log. */
  readonly log?: string | undefined;
  readonly seconds: number;
}

/** What is true of a task in this folder. */
export interface TaskRecord {
  readonly name: string;
  /** Absent from the start of a run until its success. */
  readonly built?: Trace | undefined;
  /** The files and folders that it made, which alone may be deleted. */
  readonly made: readonly Output[];
  readonly folders: readonly string[];
  /** While it runs: the other files among its outputs. After a kill this tells what the run left behind. */
  readonly before?: readonly string[] | undefined;
  readonly seconds?: number | undefined;
}

/** Constructive traces, with the contents that they name. */
export interface TraceSource {
  traces(fingerprint: string): readonly Trace[];
  /** Where the content with this hash should be. Whoever reads it checks the hash. */
  contentPath(hash: string): string;
}

export const ABSENT = 'absent';

/** Equal for runs that start alike. They may still go on to discover different things. */
export function computeFingerprint(name: string, declared: Step): string {
  return hashText(JSON.stringify([name, declared.map(([requirement, version]) => [requirement, version])]));
}

export function requirementsOf(step: Step): Requirement[] {
  return step.map(([requirement]) => requirement);
}

/** The first difference, in words; nothing when there is none. */
export function describeChange(before: Step, now: Step): string | undefined {
  const isSame = ([requirement, version]: Seen, at: number): boolean =>
    before[at]?.[0] === requirement && before[at]?.[1] === version;
  if (before.length === now.length && now.every(isSame)) return undefined;
  const earlier = new Map(before.map((seen) => [seen[0], seen]));
  for (const [requirement, version, files] of now) {
    const old = earlier.get(requirement);
    if (!old) return `it now requires ${describeKey(requirement)}`;
    earlier.delete(requirement);
    if (old[1] === version) continue;
    return changedFile(old[2] ?? [], files ?? []) ?? change(describeKey(requirement), old[1], version);
  }
  const [dropped] = earlier.keys();
  return dropped && `it no longer requires ${describeKey(dropped)}`;
}

function changedFile(before: readonly FileVersion[], now: readonly FileVersion[]): string | undefined {
  const [old, current] = [new Map(before), new Map(now)];
  const path = [...current.keys(), ...old.keys()].find((file) => old.get(file) !== current.get(file));
  return path && change(path, old.get(path) ?? ABSENT, current.get(path) ?? ABSENT);
}

function change(subject: string, before: string, now: string): string {
  if (before === ABSENT) return `${subject} was added`;
  return now === ABSENT ? `${subject} was deleted` : `${subject} changed`;
}
