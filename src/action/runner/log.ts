// All that the action prints goes through here, so that no name from a repository becomes a workflow command.
import { randomUUID } from 'node:crypto';
import { endGroup, error, notice, info as print, startGroup, warning } from '@actions/core';
import type { Host } from '../../common/host.js';
import { escapeLogLine } from '../../common/wording.js';
import type { Annotation } from '../../report/code-scanning/annotations.js';

export function info(text: string): void {
  print(inert(text));
}

/** A command's output, as it is. The runner obeys no workflow command in it. */
export function printLog(heading: string, log: Uint8Array, { isFolded }: { isFolded: boolean }): void {
  const isGroup = isFolded && log.length > 0;
  (isGroup ? startGroup : print)(escapeLogLine(heading));
  const resume = randomUUID();
  if (log.length > 0)
    print(`::stop-commands::${resume}\n${Buffer.from(log).toString().replace(/\n$/, '')}\n::${resume}::`);
  if (isGroup) endGroup();
}

export function annotate({ level, title, message, path, line }: Annotation): void {
  const place = path === undefined ? {} : { file: path, startLine: line };
  ({ error, warning, notice })[level](inert(message), { title: escapeLogLine(title), ...place });
}

/** Each warning is shown once. */
export function runnerHost(): Host {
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

function inert(text: string): string {
  return text.split(/\r?\n/).map(escapeLogLine).join('\n');
}
