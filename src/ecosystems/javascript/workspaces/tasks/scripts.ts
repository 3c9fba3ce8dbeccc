import { ROOT_UNIT } from '../../../../model/task-rules.js';
import { entriesAt, type Manifest, valueAt } from '../../npm/manifest.js';
import type { Packages } from '../packages.js';

/** The `scripts` of a workspace's packages, by unit name. The workspace's root is `ROOT_UNIT`. */
export class Scripts {
  private readonly manifests = new Map<string, Manifest>();
  private readonly program: string;

  constructor({ workspace, members }: Packages) {
    for (const { name, manifest } of members.values()) this.manifests.set(name, manifest);
    if (workspace.root) this.manifests.set(ROOT_UNIT, workspace.root);
    this.program = workspace.manager === 'berry' ? 'yarn' : workspace.manager;
  }

  findManifest(unit: string): Manifest | undefined {
    return this.manifests.get(unit);
  }

  /** Returns the names of the scripts that at least one member has. */
  listNames(): string[] {
    const members = [...this.manifests].filter(([unit]) => unit !== ROOT_UNIT);
    return [
      ...new Set(members.flatMap(([, { fields }]) => entriesAt(fields, 'scripts').map(([name]) => name))),
    ];
  }

  /** Returns a command that runs the script through the package manager, so that `pre` scripts run too. */
  findCommand(unit: string, script: string): string | undefined {
    const text = valueAt(this.manifests.get(unit)?.fields, 'scripts', script);
    if (typeof text !== 'string' || text === '') return undefined;
    const argument = /^[\w:.@/+-]+$/.test(script) ? script : `"${script.replace(/["$`\\]/g, '\\$&')}"`;
    return `${this.program} run ${argument}`;
  }
}
