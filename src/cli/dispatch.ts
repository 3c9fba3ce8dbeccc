// Finds the command that a command line names, runs it, and turns errors into messages and exit codes.
import { isatty } from 'node:tty';
import { describeOddSpace } from '../common/documents/pasted-characters.js';
import { AddressSpaceError, errorCode, errorMessage, InputError } from '../common/errors.js';
import { suggest } from '../common/suggest.js';
import { VERSION } from '../common/version.js';
import { escapeLogLine } from '../common/wording.js';
import { createTerminalHost, type Streams, supportsColour, type TerminalHost } from './console.js';
import { COMMON_FLAGS, parseFlags } from './flags.js';
import { COMMANDS } from './list.js';
import { runAgainWith } from './node-flags.js';

/** Runs one command line and returns its exit code. An error is printed as a message, without a stack trace. */
export async function runCommandLine(args: readonly string[], streams: Streams = process): Promise<number> {
  const host = createTerminalHost(streams);
  try {
    return await dispatch(args, host, streams);
  } catch (error) {
    const retryExitCode =
      error instanceof AddressSpaceError ? runAgainWith(AddressSpaceError.NODE_FLAG) : undefined;
    if (retryExitCode !== undefined) return retryExitCode;
    const isExpected = error instanceof InputError || errorCode(error) !== undefined;
    const advice = isExpected
      ? explainOddSpaces(args)
      : '\nThis is a bug in buildplan. Set BUILDPLAN_DEBUG=1 for details, and report it.';
    const message =
      process.env.BUILDPLAN_DEBUG && error instanceof Error ? error.stack : errorMessage(error) + advice;
    host.clearProgress();
    streams.stderr.write(`${`error: ${message}`.split('\n').map(escapeLogLine).join('\n')}\n`);
    return 2;
  } finally {
    host.clearProgress();
  }
}

async function dispatch(args: readonly string[], host: TerminalHost, streams: Streams): Promise<number> {
  const write = (stream: NodeJS.WritableStream, output: string | Uint8Array): void => {
    host.clearProgress();
    // A reader such as `head` may close the pipe early, which is not an error.
    if (stream.listenerCount('error') === 0) stream.on('error', onOutputError);
    stream.write(output);
  };
  const print = (text: string): void => write(streams.stdout, `${text}\n`);
  const [name, rest] = splitCommand(args);
  if (name === undefined || name === 'help') {
    if (rest.includes('--version')) print(VERSION);
    else if (name === 'help' && rest[0]) return dispatch([rest[0], '--help'], host, streams);
    else print((await import('./help.js')).formatGeneralHelp());
    return name === 'help' || rest.some((arg) => ['--version', '--help', '-h'].includes(arg)) ? 0 : 2;
  }
  const entry = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!entry) throw new InputError(`There is no command "${name}". ${suggest(name, Object.keys(COMMANDS))}`);
  const { command } = await entry.load();
  const { operands, flags } = parseFlags(rest, { ...COMMON_FLAGS, ...command.flags });
  if (flags.getValues('help').length > 0) {
    print((await import('./help.js')).formatCommandHelp(name, command));
    return 0;
  }
  if (!command.operands && operands.length > 0) {
    throw new InputError(`"${name}" takes no argument, but got "${operands[0]}". For a folder, use --path.`);
  }
  const json = flags.getValues('json').length > 0;
  return command.run({
    operands,
    flags,
    json,
    host,
    colour: supportsColour(),
    print,
    printLog: (bytes) => write(json ? streams.stderr : streams.stdout, bytes),
    printNote: (text) => write(streams.stderr, `${text}\n`),
    printJson: (value) => print(JSON.stringify(value, undefined, isatty(1) ? 2 : undefined)),
  });
}

/** A command that was copied from a web page can have two arguments joined by something that looks like a space. */
function explainOddSpaces(args: readonly string[]): string {
  const description = describeOddSpace(args.join(' '));
  return description === undefined ? '' : `\nThe command line has ${description}`;
}

/** Returns the command's name and the other arguments. Common flags may come before the name. */
function splitCommand(args: readonly string[]): [string | undefined, string[]] {
  const isValue = (index: number): boolean =>
    COMMON_FLAGS[args[index - 1]?.slice(2) ?? '']?.takes !== undefined;
  const found = args.findIndex((arg, index) => !arg.startsWith('-') && !isValue(index));
  return [args[found], args.filter((_, index) => index !== found)];
}

function onOutputError(error: Error): void {
  if (errorCode(error) === 'EPIPE') return;
  process.stderr.write(`error: the output could not be written: ${error.message}\n`);
  process.exit(2);
}
