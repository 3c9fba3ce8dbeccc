import { addTo } from '../../../../common/collections.js';
import { baseName } from '../../../../common/paths.js';
import { entriesAt } from '../../npm/manifest.js';
import type { Package, Packages } from '../packages.js';

/** Returns a function that lists the members whose commands a package's scripts call. npm links these for every package. */
export function createCommandFinder({ members }: Packages): (caller: Package) => Package[] {
  const membersByCommand = new Map<string, Package[]>();
  for (const member of members.values()) {
    const { bin } = member.manifest.fields;
    const commands =
      typeof bin === 'string' ? [baseName(member.name)] : entriesAt(bin).map(([command]) => command);
    for (const command of commands) addTo(membersByCommand, command, member);
  }
  return ({ manifest, dependencies }) => {
    if (membersByCommand.size === 0) return [];
    const externalNames = new Set(dependencies.filter(({ link }) => !link.member).map(({ key }) => key));
    const scripts = entriesAt(manifest.fields, 'scripts').map(([, script]) => String(script));
    return scripts
      .flatMap((script) => script.split(/[;&|()]+/))
      .map(findCommandName)
      .flatMap((command) => membersByCommand.get(command) ?? [])
      .filter(({ name }) => !externalNames.has(name));
  };
}

/** Skips the assignments and launchers that come before the name of the command. */
function findCommandName(formatCommandLine: string): string {
  const words = formatCommandLine.trim().split(/\s+/);
  return words.find((word) => !/=|^(?:npx|bunx|pnpm|yarn|exec|cross-env)$/.test(word)) ?? '';
}
