import { cargo } from './cargo/index.js';
import { dart } from './dart/index.js';
import { elm } from './elm/index.js';
import { go } from './go/index.js';
import { js } from './javascript/index.js';
import { workspaces } from './javascript/workspaces/index.js';
import { python } from './python/index.js';
import { rebar3 } from './rebar3/index.js';
import type { Ecosystem } from './shared/ecosystem.js';
import { termux } from './termux/index.js';

export const ECOSYSTEMS: readonly Ecosystem[] = [
  elm,
  dart,
  rebar3,
  termux,
  js,
  workspaces,
  python,
  cargo,
  go,
];
