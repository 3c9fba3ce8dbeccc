// Everything that the action prints goes through this file, so that no name from a repository can become a
// workflow command such as `::error::`.
import { randomUUID } from 'node:crypto';
import { endGroup, error, notice, info as print, startGroup, warning } from '@actions/core';
import type { Host } from '../../common/host.js';
import { escapeLogLine } from '../../common/wording.js';
import type { Annotation } from '../../report/code-scanning/annotations.js';

const NEWLINE = 0x0a;
const ANNOTATORS = { error, warning, notice };

export function info(text: string): void {
  print(escapeLines(text));
}

/** Prints a command's output unchanged, and tells the runner to ignore any workflow command in it. */
export function printLog(heading: string, log: Uint8Array, { isFolded }: { isFolded: boolean }): void {
  const isGroup = isFolded && log.length > 0;
  if (isGroup) startGroup(escapeLogLine(heading));
  else print(escapeLogLine(heading));
  if (log.length > 0) {
    const resumeToken = randomUUID();
    const text = Buffer.from(log).toString().replace(/\n$/, '');
    print(`::stop-commands::${resumeToken}\n${text}\n::${resumeToken}::`);
  }
  if (isGroup) endGroup();
}

/** Works like `printLog`, for output that should be seen while the command still runs. */
export async function streamLog<Result>(
  run: (write: (chunk: Buffer) => void) => Promise<Result>,
): Promise<Result> {
  const resumeToken = randomUUID();
  let endsWithNewline = true;
  print(`::stop-commands::${resumeToken}`);
  try {
    return await run((chunk) => {
      process.stdout.write(chunk);
      endsWithNewline = chunk.at(-1) === NEWLINE;
    });
  } finally {
    print(`${endsWithNewline ? '' : '\n'}::${resumeToken}::`);
  }
}

export function annotate({ level, title, message, path, line }: Annotation): void {
  const place = path === undefined ? {} : { file: path, startLine: line };
  ANNOTATORS[level](escapeLines(message), { title: escapeLogLine(title), ...place });
}

/** Returns a host that shows each distinct warning once, as an annotation. */
export function createRunnerHost(): Host {
  const warned = new Set<string>();
  return {
    env: process.env,
    warn(message) {
      if (!warned.has(message)) annotate({ level: 'warning', title: 'buildplan', message });
      warned.add(message);
    },
    progress() {},
  };
}

function escapeLines(text: string): string {
  return text.split(/\r?\n/).map(escapeLogLine).join('\n');
}
