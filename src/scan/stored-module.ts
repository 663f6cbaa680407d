import type { ModuleFacts } from '../modules/facts.ts';
import { digest } from '../support/hash.ts';

/** A file's module facts, as they cross threads and lie in the cache. Most runs never parse them. */
export interface StoredModule {
  /** Names the facts without their positions, which an edit anywhere above them moves. */
  shape: string;
  syntaxErrorLine?: number;
  json: string;
}

const SHAPE_LENGTH = 16;

export function storeModule(facts: ModuleFacts): StoredModule {
  const json = JSON.stringify(facts);
  return {
    shape: digest(json.replace(/"at":\[[\d,]+\]/g, '"at"'), SHAPE_LENGTH),
    syntaxErrorLine: facts.syntaxErrorLine,
    json,
  };
}

export function toLine({ shape, syntaxErrorLine = 0, json }: StoredModule): string {
  return `${shape}${syntaxErrorLine}${json}`;
}

export function fromLine(line: string): StoredModule {
  const start = line.indexOf('{');
  return {
    shape: line.slice(0, SHAPE_LENGTH),
    syntaxErrorLine: Number(line.slice(SHAPE_LENGTH, start)) || undefined,
    json: line.slice(start),
  };
}

export type Point = [line: number, column: number];

/** Where each position in the facts starts. Modules of one shape have them in the same order. */
export function pointsIn(module: StoredModule | undefined): Point[] {
  return [...(module?.json.matchAll(/"at":\[(\d+),(\d+)/g) ?? [])].map(([, line, column]) => [
    Number(line),
    Number(column),
  ]);
}
