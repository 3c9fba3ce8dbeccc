#!/usr/bin/env node
import { runCommandLine } from './cli/dispatch.js';

void runCommandLine(process.argv.slice(2)).then((code: number): void => {
  process.exitCode = code;
  // Once all output is written, this skips the time that Node takes to free its memory.
  process.once('beforeExit', () => process.exit());
});
