import type { Output } from '../../store/trace.js';
import type { BuildContext } from '../build-context.js';
import { describeTwoProviders } from '../error-messages.js';

/** Tracks which task provides each output during one build. */
export class Providers {
  /** Maps a path to the up-to-date task that provides it. */
  readonly byPath = new Map<string, string>();
  /** Maps a path that several tasks may write to its write stamp when its provider finished. */
  readonly writeStamps = new Map<string, string>();

  constructor(private readonly context: BuildContext) {}

  /** Registers the task as the provider of these outputs. Throws when another task provides one of them. */
  claim(name: string, outputs: readonly Output[]): void {
    this.checkUnclaimed(name, outputs);
    const mayOverlap =
      outputs.length > 0 && this.context.graph.findTasksWithOverlappingOutputs(name).size > 0;
    for (const { path, isUntouched } of outputs) {
      if (isUntouched) continue;
      this.byPath.set(path, name);
      if (mayOverlap) this.writeStamps.set(path, this.context.files.readWriteStamp(path));
    }
  }

  checkUnclaimed(name: string, outputs: readonly Output[]): void {
    for (const { path, isUntouched } of outputs) {
      const provider = this.byPath.get(path) ?? name;
      if (provider === name || isUntouched || this.context.graph.mayShareOutputs(name, provider)) continue;
      throw new Error(describeTwoProviders(provider, name, path));
    }
  }
}
