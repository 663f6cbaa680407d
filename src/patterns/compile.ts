import { messageOf } from '../model/errors.ts';
import type { Leniency } from '../model/formula.ts';
import { LIMITS } from '../model/limits.ts';
import { uniqueBy } from '../support/collections.ts';
import type { Language } from '../syntax/language.ts';
import type { Branch, Shape } from '../syntax/syntax.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import type { PatternFailure } from './diagnose.ts';
import { doubtsAbout, explainFailure } from './diagnose.ts';
import { findHoles, type Hole, LEFT_SIDE } from './holes.ts';
import { needsOf } from './needs.ts';
import type { Needs } from './prefilter.ts';
import { readPattern } from './read.ts';
import { loosen } from './semgrep/loosen.ts';
import type { Translation } from './semgrep/translate.ts';
import { translate, withoutTypes } from './semgrep/translate.ts';
import type { Reading } from './shape.ts';
import { spellingsOf } from './spellings.ts';

/** A pattern for one grammar. Plain JSON: it is cached and crosses threads. */
export interface CompiledPattern {
  written: string;
  readings: CompiledReading[];
  holes: Pick<Hole, 'name' | 'marks'>[];
  /** The variables that stand more than once. */
  repeated: string[];
  /** Present when it has Semgrep's meaning. */
  leniency?: Leniency;
  /** The node kind of each reading, for people. */
  readAs: string[];
  /** What the author may have meant otherwise. */
  doubts: string[];
}

export interface CompiledReading {
  shape: Shape;
  partOf?: string;
  needs: Needs;
  /** The kinds of node at which a match can start. Absent for any. */
  kinds?: string[];
}

export function compilePattern(source: string, grammar: string, leniency?: Leniency): CompiledPattern | PatternFailure {
  const language = languageOfGrammar(grammar);
  const compiled = compileText(
    leniency ? translate(source, language.id) : { text: source, types: {} },
    grammar,
    leniency,
  );
  if ('readings' in compiled) return compiled;
  if (leniency)
    return {
      ...compiled,
      failure: compiled.failure.replaceAll('$$$', '...').replace(', and try it with `forge search`', ''),
    };
  // `($X: T)` gives a variable a type only where it cannot be code.
  const untyped = withoutTypes(source, language.id);
  const retried = untyped.text === source ? compiled : compileText(untyped, grammar, undefined);
  return 'readings' in retried ? retried : compiled;
}

function compileText(
  { text, types }: Translation,
  grammar: string,
  leniency: Leniency | undefined,
): CompiledPattern | PatternFailure {
  const language = languageOfGrammar(grammar);
  const written = dedent(text);
  const refusal = refuse(written);
  if (refusal) return { failure: refusal, lineOffset: 0 };
  const { readings, errorAt = 0, lacksLeftSide } = readPattern(written, grammar);
  if (readings.length === 0) return explainFailure(written, errorAt);

  const literal = readings[0]?.literal ?? [];
  const isLiteral = (hole: Hole): boolean => literal.some(({ start }) => start === hole.start);
  const left: Hole[] = lacksLeftSide ? [{ name: LEFT_SIDE, marks: '$', start: 0, end: 0 }] : [];
  const holes = [...left, ...findHoles(written).filter((hole) => !isLiteral(hole))];
  const names = holes.map(({ name }) => name);
  let shapes = readings.map(({ shape }) => withTypes(shape, types));
  try {
    if (leniency) shapes = shapes.map((shape) => loosen(shape, leniency));
  } catch (error) {
    return {
      failure: `its regular expression cannot be used (${messageOf(error)}). Write a simpler one.`,
      lineOffset: 0,
    };
  }
  return {
    written,
    leniency,
    readings: shapes.map((shape, index) => ({
      shape,
      partOf: readings[index]?.partOf,
      needs: needsOf(shape, language, leniency),
      kinds: leniency ? undefined : kindsOf(shape, undefined, language),
    })),
    holes: uniqueBy(holes, ({ name }) => name).map(({ name, marks }) => ({ name, marks })),
    repeated: [...new Set(names.filter((name, index) => names.indexOf(name) < index))],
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

/** The parentheses of `($X: T)` are a part of that notation. */
function withTypes(shape: Shape, types: Translation['types']): Shape {
  if (shape.type === 'variable')
    return Object.hasOwn(types, shape.name) ? { ...shape, typed: types[shape.name] } : shape;
  if (shape.type === 'deep') return { ...shape, inner: withTypes(shape.inner, types) };
  if (shape.type !== 'branch' || Object.keys(types).length === 0) return shape;
  const children = shape.children.map((child) => withTypes(child, types));
  const [, inner] = children;
  if (shape.kind === 'parenthesized_expression' && inner?.type === 'variable' && inner.typed) return inner;
  return { ...shape, children, parsed: shape.parsed && (withTypes(shape.parsed, types) as Branch) };
}

function kindsOf(shape: Shape, parent: Branch | undefined, language: Language): string[] | undefined {
  if (shape.type === 'branch' && shape.kind === 'sequence') {
    const first = shape.children.find(({ type }) => type !== 'spread');
    return first && kindsOf(first, shape, language);
  }
  const { semantics, syntax } = language;
  const kinds = spellingsOf(shape, parent, language, undefined).flatMap((each) => {
    if (each.type === 'quoted') return syntax.strings;
    const isChain =
      each.type === 'branch' && each.kind in (semantics?.members ?? {}) && each.children[2]?.type === 'spread';
    if (each.type === 'branch' && each.imports) return [each.kind, ...(semantics?.importKinds ?? [])];
    return 'kind' in each && !isChain ? each.kind : undefined;
  });
  return kinds.includes(undefined) ? undefined : (kinds as string[]);
}

function describe(shape: Shape): string {
  if (shape.type === 'branch' && shape.kind === 'sequence') {
    const parts = shape.children.filter((child) => child.type !== 'token' || child.kind);
    return `a sequence (${parts.map(describe).join(', ')})`;
  }
  return shape.type === 'spread' ? 'any nodes' : ('kind' in shape && shape.kind) || 'any node';
}
