import { isatty } from 'node:tty';
import type { Host } from '../common/host.js';
import { escapeLogLine } from '../common/wording.js';
import { favourQuickCompiles } from './node-flags.js';
import { ProgressLine } from './progress-line.js';

const MANY_STEPS = 300;

export interface TerminalHost extends Host {
  /** Call this before anything else is printed. */
  clearProgress(): void;
}

export interface Streams {
  readonly stdout: NodeJS.WritableStream;
  readonly stderr: NodeJS.WritableStream;
}

export function createTerminalHost(streams: Streams): TerminalHost {
  const line = isatty(2) && process.env.TERM !== 'dumb' ? new ProgressLine(process.stderr) : undefined;
  const warned = new Set<string>();
  return {
    env: process.env,
    clearProgress: () => line?.clear(),
    warn(message) {
      if (warned.has(message)) return;
      warned.add(message);
      line?.clear();
      streams.stderr.write(`warning: ${escapeLogLine(message)}\n`);
    },
    progress(activity, done, total) {
      if (total !== undefined && total > MANY_STEPS) favourQuickCompiles();
      line?.show(activity, done, total);
    },
  };
}

export function supportsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : isatty(1) && TERM !== 'dumb';
}
