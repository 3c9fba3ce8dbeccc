import { SLOTS, slotOf } from './characters';
import { Loads, noteForward, noteUse } from './host';
import { codeAt, isSameText } from './text';

export class Import {
  /** How many functions stand between a `require` and load time. */
  deferrals: i32 = 0;
  isUsed: bool = false;
  isTypeOnly: bool = false;
  isAwaited: bool = false;

  constructor(
    public id: i32,
    public loads: Loads,
  ) {}
}

/** A name that belongs to another module. The offsets are those of the name as the target exports it. */
export class Binding {
  isUsed: bool = false;
  /** For the scope that is being closed. */
  isShadowed: bool = false;

  constructor(
    public source: Import,
    public start: i32,
    public end: i32,
  ) {}
}

/** A name of this module that stands for a binding. */
export class Local {
  /** Another with the same hash. */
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

/** Rules most words out before they are hashed. */
const WATCHED_SLOTS = memory.data(SLOTS);

/**
 * Which imported names are used as values. A use waits until the scopes around it have closed,
 * since a declaration further down may yet shadow the name. Only one may be in use at a time.
 */
export class Usage {
  /** How many awaited imports have no use yet. */
  undecided: i32 = 0;
  /** How many scopes are open. */
  depth: i32 = 0;
  /** The depth at which a `var` lands. */
  hoistDepth: i32 = 0;
  pending: Binding[] = [];
  /** By depth, the last name that the open scope there has shadowed. */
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
    const hash = hashOf(start, end);
    if (this.watched.has(hash)) local.next = this.watched.get(hash) as Local;
    this.watched.set(hash, local);
    store<u8>(WATCHED_SLOTS + slotOf(start, end), 1);
  }

  bindingOf(start: i32, end: i32): Binding | null {
    const local = this.localAt(start, end);
    return local ? local.binding : null;
  }

  use(binding: Binding | null): void {
    if (binding) this.pending.push(binding);
  }

  useName(start: i32, end: i32): void {
    this.use(this.bindingOf(start, end));
  }

  forward(binding: Binding, isExported: bool): void {
    noteForward(binding.source.id, binding.start, binding.end, isExported);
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

  /** Gives what `leave` needs. */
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

  /** Counts the pending uses from this one on: nothing can shadow them any more. */
  settle(firstUse: i32): void {
    while (this.pending.length > firstUse) {
      const binding = this.pending.pop() as Binding;
      const source = binding.source;
      if (!binding.isUsed) noteUse(source.id, binding.start, binding.end);
      if (!source.isUsed && source.isAwaited) this.undecided--;
      binding.isUsed = true;
      source.isUsed = true;
    }
  }

  private localAt(start: i32, end: i32): Local | null {
    if (load<u8>(WATCHED_SLOTS + slotOf(start, end)) === 0) return null;
    const hash = hashOf(start, end);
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
    for (let at = firstUse; at < this.pending.length; at++) {
      if (!this.pending[at].isShadowed) this.pending[kept++] = this.pending[at];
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

/** FNV-1a. */
function hashOf(start: i32, end: i32): i32 {
  let hash = -2128831035;
  for (let at = start; at < end; at++) hash = (hash ^ codeAt(at)) * 16777619;
  return hash;
}
