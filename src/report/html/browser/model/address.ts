// The selection is kept in the address's fragment, so that Back works and every drawing can be linked to.
import type { Selection, View } from '../../data.js';
import type { Project } from './project.js';

export function formatAddress(project: Project, view?: View): string {
  const fields = new URLSearchParams({ project: project.title });
  if (view) fields.set(view.kind, formatValue(project, view));
  return `#${fields}`;
}

export function formatUnitAddress(project: Project, index: number): string {
  return formatAddress(project, { kind: 'unit', index });
}

function formatValue(project: Project, view: View): string {
  if (view.kind === 'plan') return view.folder;
  if (view.kind === 'change') return '';
  return view.kind === 'unit' ? project.unit(view.index).name : String(view.index);
}

/** Returns `undefined` when the fragment names no project of this page. */
export function parseAddress(fragment: string, projects: readonly Project[]): Selection | undefined {
  const fields = new URLSearchParams(fragment.slice(1));
  const project = projects.find(({ title }) => title === fields.get('project'));
  return project && { project: project.index, view: parseView(project, fields) };
}

function parseView(project: Project, fields: URLSearchParams): View | undefined {
  const unit = project.ids.get(fields.get('unit') ?? '');
  if (unit !== undefined) return { kind: 'unit', index: unit };
  const cycle = Number(fields.get('cycle') ?? -1);
  if (project.data.cycles[cycle]?.loop.length) return { kind: 'cycle', index: cycle };
  const crash = Number(fields.get('crash') ?? -1);
  if (project.data.crashes[crash]) return { kind: 'crash', index: crash };
  if (fields.has('change') && project.hasGraphChange) return { kind: 'change' };
  const folder = fields.get('plan');
  return folder === null ? undefined : { kind: 'plan', folder };
}
