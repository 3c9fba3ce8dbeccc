// A scene is the content of one drawing: boxes and arrows, with no positions yet.
// Every scene is small, whatever the size of the graph, so that it is laid out in a moment and can be read.
import type { Tone, View } from '../../data.js';
import type { Cut } from '../model/cycle-graph.js';

export interface Box {
  readonly shape: 'unit' | 'folder' | 'cycle' | 'more';
  /** The units, or the members of cycles, that the box stands for. */
  readonly names: readonly string[];
  readonly title: string;
  readonly detail: string;
  readonly tone: Tone;
  /** A click opens this view. Without one, a click lists the box's names. */
  readonly opens?: View | undefined;
  /** The drawing is about this box, so it is outlined and scrolled into sight. */
  readonly isMain?: boolean | undefined;
  readonly isRemoved?: boolean | undefined;
  /** A short line at the bottom of the box, such as the read that crashes. */
  readonly note?: { readonly tone: Tone; readonly text: string } | undefined;
  /** The box's index in the scene's `rows`, if the scene has rows. */
  readonly row?: number | undefined;
}

/** The most important kind comes first. An arrow that stands for several edges takes their most important kind. */
export const ARROW_KINDS = ['closing', 'loading', 'added', 'removed', 'loop', 'plain', 'weak'] as const;
export type ArrowKind = (typeof ARROW_KINDS)[number];

/** An edge to draw, between two names. */
export interface SceneEdge {
  readonly from: string;
  readonly to: string;
  readonly kind: ArrowKind;
  readonly path?: string | undefined;
  readonly line?: number | undefined;
  readonly label?: string | undefined;
}

/** An arrow stands for all the edges between two boxes. Its ends are indexes into the scene's `boxes`. */
export interface Arrow {
  readonly from: number;
  readonly to: number;
  readonly kind: ArrowKind;
  /** The most important edge comes first. */
  readonly edges: readonly SceneEdge[];
}

export interface Scene {
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
  /** These arrows were left out to keep the drawing readable. Pointing at a box still highlights their ends. */
  readonly hiddenArrows: readonly Arrow[];
  /** The closing arrows of an old cycle with many loops are the edges of this cut. */
  readonly cut?: Cut | undefined;
  /** The headings of the rows. Without rows, the layout chooses where each box goes. */
  readonly rows?: readonly string[] | undefined;
  /** The rows are drawn as columns, from left to right. */
  readonly isSideways?: boolean | undefined;
}
