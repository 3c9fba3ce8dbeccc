import type { Project } from './plan.js';

/** Tells a project from the others of its repository: `js`, `web (elm)`. */
export function projectTitle({ ecosystem, folder }: Project): string {
  return folder === '' ? ecosystem : `${folder} (${ecosystem})`;
}
