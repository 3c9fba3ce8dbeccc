#!/usr/bin/env node
import { runCommandLine } from './cli/dispatch.js';

void runCommandLine(process.argv.slice(2)).then((code: number): void => {
  process.exitCode = code;
});
