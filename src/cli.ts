#!/usr/bin/env node
import { runCommandLine } from './cli/dispatch.js';

/** Resolves once all that was written to the stream has left this process, or has failed to. */
function flush(stream: NodeJS.WriteStream): Promise<unknown> | undefined {
  return stream.writableLength === 0 ? undefined : new Promise((resolve) => stream.write('', resolve));
}

void runCommandLine(process.argv.slice(2)).then(async (code: number): Promise<void> => {
  await flush(process.stdout);
  await flush(process.stderr);
  // Left to end by itself, Node would wait for its compiler and garbage collector. One more turn of the event loop
  // lets a failed write be reported first.
  setImmediate(() => process.exit(code));
});
