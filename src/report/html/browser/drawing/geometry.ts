// Defines the types of a scene that has been laid out. All lengths are in pixels at a scale of 1.
import type { Arrow, Box } from '../scenes/scene.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** `x` and `y` are the box's centre. */
export interface PlacedBox extends Point, Size {
  readonly box: Box;
}

export interface RoutedArrow {
  readonly arrow: Arrow;
  /** The points lead from the arrow's tail to its head. */
  readonly points: readonly Point[];
  readonly labelCentre: Point | undefined;
}

export interface Layout extends Size {
  readonly boxes: readonly PlacedBox[];
  readonly arrows: readonly RoutedArrow[];
}
