// Defines what a command of the CLI is, and what it is handed when it runs.
import type { Host } from '../common/host.js';
import type { SettingSource } from '../config/settings.js';

export interface Flag {
  /** What follows the flag, as help shows it. Without it the flag is a switch. */
  readonly takes?: string;
  readonly about: string;
}

export interface Invocation {
  readonly operands: readonly string[];
  /** Every value passed for a flag, in order. A switch has the value `true`. */
  readonly flags: SettingSource;
  readonly json: boolean;
  readonly host: Host;
  /** Says whether standard output takes colour. */
  readonly colour: boolean;
  /** Writes text and a line end to standard output. */
  print(text: string): void;
  /** Writes raw output, such as a task's log, to standard output. With `--json` it goes to standard error. */
  printLog(bytes: Uint8Array): void;
  /** Writes text and a line end to standard error, when standard output is meant for another program. */
  printNote(text: string): void;
  printJson(value: unknown): void;
}

export interface Command {
  /** The operands as the help shows them, such as `A [B]`. Without this field the command takes none. */
  readonly operands?: string;
  /** The command's own flags, apart from those that every command takes. */
  readonly flags?: Readonly<Record<string, Flag>>;
  /** Returns the exit code: 0 for success, 1 for a failed gate or task. Throws an `InputError` for 2. */
  run(invocation: Invocation): Promise<number>;
}
