import { LIMITS } from '../model/limits.ts';
import { uniqueBy } from '../support/collections.ts';
import { parse } from '../syntax/ast-grep.ts';
import { type AstRule, hasKind, type Shape } from '../syntax/syntax.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import { doubtsAbout, explainFailure } from './diagnose.ts';
import { Emitter, type Gap, type TextCapture } from './emit.ts';
import { findHoles, type Hole, LEFT_SIDE, replaceHoles } from './holes.ts';
import { needsOf, type Prefilter } from './prefilter.ts';
import { readPattern } from './read.ts';
import type { Reading } from './shape.ts';

/** A pattern for one grammar. Plain JSON: it is cached and crosses threads. */
export interface CompiledPattern {
  written: string;
  /** One rule for each reading. */
  readings: AstRule[];
  /** ast-grep's own reading, which makes sure that a pattern finds all that ast-grep finds. */
  exact?: AstRule;
  utils: Record<string, AstRule>;
  holes: Pick<Hole, 'name' | 'marks'>[];
  gaps: Gap[];
  texts: TextCapture[];
  /** Markers of the last node of a sequence. */
  ends: string[];
  prefilter: Prefilter;
  /** The node kind of each reading, for people. */
  readAs: string[];
  /** What the author may have meant otherwise. */
  doubts: string[];
}

export interface PatternFailure {
  /** The cause and a remedy. */
  failure: string;
  /** The number of lines of the pattern before the cause. */
  lineOffset: number;
}

export function compilePattern(source: string, grammar: string): CompiledPattern | PatternFailure {
  const written = dedent(source);
  const refusal = refuse(written);
  if (refusal) return { failure: refusal, lineOffset: 0 };
  const { readings, errorAt = 0, lacksLeftSide } = readPattern(written, grammar);
  if (readings.length === 0) return explainFailure(written, errorAt);

  const literal = readings[0]?.literal ?? [];
  const isLiteral = (hole: Hole): boolean => literal.some(({ start }) => start === hole.start);
  const left: Hole[] = lacksLeftSide ? [{ name: LEFT_SIDE, marks: '$', start: 0, end: 0 }] : [];
  const holes = [...left, ...findHoles(written).filter((hole) => !isLiteral(hole))];
  const names = holes.map(({ name }) => name);
  const emitter = new Emitter(grammar, new Set(names.filter((name, index) => names.indexOf(name) < index)));
  const ends: string[] = [];
  const rules = readings.flatMap(({ shape, partOf }): AstRule[] => {
    if (shape.type !== 'branch' || shape.kind !== 'sequence') return [emitter.node(shape)];
    const end = emitter.newMarker();
    ends.push(end);
    const rule = emitter.sequence(shape, end);
    return !rule ? [] : [partOf ? { all: [rule, { inside: { kind: partOf } }] } : rule];
  });
  const exactText = replaceHoles(written, (hole) =>
    isLiteral(hole) ? written.slice(hole.start, hole.end) : hole.marks + hole.name,
  );
  const { syntax } = languageOfGrammar(grammar);
  return {
    written,
    readings: rules,
    exact: exactReading(exactText, grammar, readings),
    utils: emitter.utils,
    holes: uniqueBy(holes, ({ name }) => name).map(({ name, marks }) => ({ name, marks })),
    gaps: emitter.gaps,
    texts: emitter.texts,
    ends,
    prefilter: uniqueBy(
      readings.map(({ shape }) => needsOf(shape, syntax)),
      (needs) => JSON.stringify(needs),
    ),
    readAs: [...new Set(readings.map(({ shape }) => describe(shape)))],
    doubts: doubtsAbout(written, readings[0] as Reading),
  };
}

function dedent(source: string): string {
  const lines = source.replace(/\r\n?/g, '\n').split('\n');
  const margin = lines.reduce((least, line) => Math.min(least, line.trim() ? line.search(/\S/) : least), Infinity);
  return lines
    .map((line) => line.slice(margin))
    .join('\n')
    .trim();
}

function refuse(written: string): string | undefined {
  if (/^(?:\$\$\$[A-Z0-9_]*|[\s;,])*$/.test(written.slice(0, 200)) && written.length <= 200) {
    return 'it holds no code to look for. Write the code around the metavariables.';
  }
  const tokens = written.match(/[\w$]+|\S/g)?.length ?? 0;
  if (tokens <= LIMITS.patternTokens) return undefined;
  return `it has ${tokens} tokens, and the limit is ${LIMITS.patternTokens}. Put $$$ in place of the parts that do not matter.`;
}

function exactReading(text: string, grammar: string, readings: Reading[]): AstRule | undefined {
  // ast-grep takes every Rust comment for every other, and likewise Python strings that have the same escapes.
  if (readings.some(({ hasHiddenText, shape }) => hasHiddenText || hasKind(shape, 'sequence'))) return undefined;
  const rule = { pattern: text };
  const empty = parse(grammar, '');
  try {
    empty.find({ rule });
    return rule;
  } catch {
    // ast-grep has no reading of its own for a fragment.
    return undefined;
  }
}

function describe(shape: Shape): string {
  if (shape.type === 'branch' && shape.kind === 'sequence') {
    const parts = shape.children.filter((child) => child.type !== 'token' || child.kind);
    return `a sequence (${parts.map(describe).join(', ')})`;
  }
  return shape.type === 'spread' ? 'any nodes' : ('kind' in shape && shape.kind) || 'any node';
}
