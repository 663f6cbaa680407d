import type { KeyPath } from '../model/errors.ts';

/** A parsed YAML or TOML document that knows where its values stand. */
export interface Document {
  value: unknown;
  /** By key path joined with dots; the empty path is the document itself. */
  lines: Record<string, number>;
  /** Scalars as they were typed, for numbers that were meant as text. */
  scalars: Record<string, string>;
}

export class DocumentError extends Error {
  readonly line: number;

  constructor(line: number, message: string) {
    super(message);
    this.line = line;
  }
}

/** The line of the value at a path, or else of the nearest value around it. */
export function lineOf(lines: Readonly<Record<string, number>>, path: KeyPath): number {
  for (let length = path.length; length >= 0; length--) {
    const key = path.slice(0, length).join('.');
    if (Object.hasOwn(lines, key)) return lines[key] ?? 1;
  }
  return 1;
}

export function rejectConflictMarkers(text: string): void {
  const marker = /^<{7} /m.exec(text);
  if (!marker || !/^>{7} /m.test(text)) return;
  const line = text.slice(0, marker.index).split('\n').length;
  throw new DocumentError(line, 'It has merge-conflict markers. Resolve the conflict.');
}
