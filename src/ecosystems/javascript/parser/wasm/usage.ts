import { Import, noteForward, noteUse } from './output';
import { quickHash, SLOTS } from './text/characters';
import { hashText, isSameText } from './text/text';

/** A binding is a name imported from another module. Its offsets locate the name as that module exports it. */
export class Binding {
  isUsed: bool = false;
  /** This is set only while a scope that shadows the name is being closed. */
  isShadowed: bool = false;

  constructor(
    public source: Import,
    public start: i32,
    public end: i32,
  ) {}
}

/** A local is the name by which this module refers to a binding. */
export class Local {
  /** Locals with the same hash form a linked list. */
  next: Local | null = null;

  constructor(
    public start: i32,
    public end: i32,
    public binding: Binding | null,
  ) {}
}

class Shadow {
  constructor(
    public binding: Binding,
    public earlier: Shadow | null,
  ) {}
}

/** This table rules out most words cheaply, before they are hashed. */
const WATCHED_SLOTS = memory.data(SLOTS);

/**
 * Tracks which imported names are used as values. A use stays pending until the scopes around it have closed,
 * because a later declaration may shadow the name. Only one instance may be in use at a time.
 */
export class Usage {
  /** This counts the tracked imports for which no use has been found yet. */
  unusedImportCount: i32 = 0;
  /** This counts the open scopes. */
  depth: i32 = 0;
  /** A `var` declares its name in the scope at this depth. */
  hoistDepth: i32 = 0;
  pending: Binding[] = [];
  /** For each open scope, this is the linked list of the names that it shadows. */
  private shadows: Array<Shadow | null> = [null];
  private watched: Map<i32, Local> = new Map<i32, Local>();

  constructor() {
    memory.fill(WATCHED_SLOTS, 0, SLOTS);
  }

  watch(start: i32, end: i32, binding: Binding): void {
    const known = this.localAt(start, end);
    if (known) {
      known.binding = binding;
      return;
    }
    const local = new Local(start, end, binding);
    const hash = hashText(start, end);
    if (this.watched.has(hash)) local.next = this.watched.get(hash) as Local;
    this.watched.set(hash, local);
    store<u8>(WATCHED_SLOTS + quickHash(start, end), 1);
  }

  findBinding(start: i32, end: i32): Binding | null {
    const local = this.localAt(start, end);
    return local ? local.binding : null;
  }

  use(binding: Binding | null): void {
    if (binding) this.pending.push(binding);
  }

  useName(start: i32, end: i32): void {
    this.use(this.findBinding(start, end));
  }

  forward(binding: Binding, isExported: bool): void {
    noteForward(binding.source, binding.start, binding.end, isExported);
  }

  declareName(start: i32, end: i32, isHoisted: bool): void {
    const local = this.localAt(start, end);
    const binding = local ? local.binding : null;
    if (!local || !binding) return;
    const depth = isHoisted ? this.hoistDepth : this.depth;
    // A module may declare a value beside an imported type of the same name.
    if (depth === 0) local.binding = null;
    else this.shadows[depth] = new Shadow(binding, this.shadows[depth]);
  }

  /** Opens a scope, and returns the argument for the matching call of `leave`. */
  enter(): i32 {
    if (++this.depth === this.shadows.length) this.shadows.push(null);
    return this.pending.length;
  }

  leave(firstUse: i32): void {
    if (this.shadows[this.depth]) this.dropShadowed(firstUse);
    this.depth--;
  }

  /** Forgets the pending uses from this one on. */
  forget(firstUse: i32): void {
    while (this.pending.length > firstUse) this.pending.pop();
  }

  /** Reports the pending uses from `firstUse` on. Call it when nothing can shadow them any more. */
  commitUses(firstUse: i32): void {
    while (this.pending.length > firstUse) {
      const binding = this.pending.pop() as Binding;
      const source = binding.source;
      if (!binding.isUsed) noteUse(source, binding.start, binding.end);
      if (!source.isUsed && source.isUsageKnown) this.unusedImportCount--;
      binding.isUsed = true;
      source.isUsed = true;
    }
  }

  private localAt(start: i32, end: i32): Local | null {
    if (load<u8>(WATCHED_SLOTS + quickHash(start, end)) === 0) return null;
    const hash = hashText(start, end);
    let local: Local | null = this.watched.has(hash) ? (this.watched.get(hash) as Local) : null;
    while (
      local &&
      !(local.end - local.start === end - start && isSameText(local.start, start, end - start))
    ) {
      local = local.next;
    }
    return local;
  }

  private dropShadowed(firstUse: i32): void {
    markShadowed(this.shadows[this.depth], true);
    let kept = firstUse;
    for (let index = firstUse; index < this.pending.length; index++) {
      if (!this.pending[index].isShadowed) this.pending[kept++] = this.pending[index];
    }
    this.forget(kept);
    markShadowed(this.shadows[this.depth], false);
    this.shadows[this.depth] = null;
  }
}

function markShadowed(last: Shadow | null, isShadowed: bool): void {
  let shadow = last;
  while (shadow) {
    shadow.binding.isShadowed = isShadowed;
    shadow = shadow.earlier;
  }
}
