// Plans a project as it would be after some fixes, without writing a file.
import { createHash } from 'node:crypto';
import { groupBy } from '../common/collections.js';
import type { ImportFix, Refusal } from '../model/fixes.js';
import { type PlannedProject, planProject } from '../projects/projects.js';
import { createOverlaySource, type StoredFile } from '../snapshot/overlay.js';
import { editBytes } from './file-bytes.js';

export async function previewFixes(
  project: PlannedProject,
  fixes: readonly ImportFix[],
): Promise<PlannedProject | Refusal> {
  const { snapshot } = project.context;
  const contents = new Map<string, Buffer>();
  const stored = new Map<string, StoredFile>();
  for (const [path, own] of groupBy(fixes, (fix) => fix.path)) {
    const before = snapshot.bytes(path);
    const edits = own.flatMap((fix) => fix.edits);
    const after = before && editBytes(before, edits);
    if (!after) return { code: 'uneditable-file', reason: "The file's encoding cannot hold the new import." };
    contents.set(path, after);
    stored.set(path, { kind: 'file', id: `edited ${createHash('sha256').update(after).digest('hex')}` });
  }
  const bytesOf = (path: string): Buffer => contents.get(path) as Buffer;
  const source = createOverlaySource(
    snapshot.source,
    { bytesOf, sizeOf: (path) => bytesOf(path).length },
    stored,
  );
  return planProject({
    ecosystem: project.ecosystem,
    context: { ...project.context, snapshot: snapshot.withSource(source) },
  });
}
