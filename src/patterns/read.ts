import type { Span } from '../model/span.ts';
import { uniqueBy } from '../support/collections.ts';
import { hasKind, type Syntax } from '../syntax/syntax.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import { parseTree } from '../syntax/tree-sitter.ts';
import { unbalancedBracket } from './brackets.ts';
import { findHoles, type Hole, LEFT_SIDE } from './holes.ts';
import { type Reading, toReading } from './shape.ts';
import { GAP, NAME, type Spelt, spell } from './spelling.ts';

/** Either some readings, or the offset at which the parser gave up. */
interface ReadResult {
  readings: Reading[];
  errorAt?: number;
  lacksLeftSide?: boolean;
}

interface Attempt {
  context: string;
  spellings: string[];
  spelt: Spelt;
  errors: Span[];
  /** How far the attempt is from a clean parse. */
  damage: number;
  reading?: Reading;
}

/** Bounds the search for spellings, so that no pattern takes long. */
const PARSE_BUDGET = 400;
const LACKS_LEFT_SIDE = /^(?:\??\.[\w$]|(?:as|satisfies|instanceof)\s|[=!]==?\s)/;

/** Every way in which a grammar can understand the pattern. */
export function readPattern(pattern: string, grammar: string): ReadResult {
  const result = new PatternReader(pattern, grammar).read();
  if (result.readings.length > 0 || !LACKS_LEFT_SIDE.test(pattern)) return result;
  const { readings } = new PatternReader(`$${LEFT_SIDE} ${pattern}`, grammar).read();
  return readings.length > 0 ? { readings, lacksLeftSide: true } : result;
}

class PatternReader {
  readonly #pattern: string;
  readonly #grammar: string;
  readonly #syntax: Syntax;
  readonly #holes: Hole[];
  readonly #failures: Attempt[] = [];
  #budget = PARSE_BUDGET;

  constructor(pattern: string, grammar: string) {
    this.#pattern = pattern;
    this.#grammar = grammar;
    this.#syntax = languageOfGrammar(grammar).syntax;
    this.#holes = findHoles(pattern);
  }

  read(): ReadResult {
    const { usual, contexts } = this.#syntax;
    let readings: Reading[] = [];
    for (const context of usual) if (readings.length === 0) readings = this.#readIn(context);
    const usualFailure = this.#failures[0];
    if (readings.length === 0 && unbalancedBracket(this.#pattern) !== undefined) return this.#failed(usualFailure);

    const further = contexts.filter(({ also }) => also?.when.test(this.#pattern));
    const others: Reading[] = [];
    for (const { text, also } of further) {
      const plain = this.#readIn(text);
      const repaired = plain.length === 0 && also?.needsStandIns ? this.#repair(this.#attempt(text, [])) : undefined;
      for (const reading of repaired ? [repaired] : plain) {
        (hasKind(reading.shape, ...(also?.kinds ?? [])) ? readings : others).push(reading);
      }
    }
    if (readings.length === 0) {
      readings = [...others, ...contexts.flatMap(({ text, also }) => (also ? [] : this.#readIn(text)))];
    }
    if (readings.length === 0) readings = this.#repairBest();
    if (readings.length === 0) return this.#failed(usualFailure);
    return { readings: uniqueBy(readings, ({ shape, partOf }) => JSON.stringify([shape, partOf])) };
  }

  /** Spreads are tried as names and left out, as each can give a reading: `{$$$}` is a Python set, and a dict. */
  #readIn(context: string): Reading[] {
    const named = this.#attempt(context, []);
    // After a colon a spread is a body, and would fall out of its clause if it were left out.
    const gaps = this.#holes.map(({ marks, start }) =>
      marks === '$$$' && !this.#pattern.slice(0, start).trimEnd().endsWith(':') ? GAP : NAME,
    );
    const mayDiffer = !named.reading || /(?:\{|(?<![\w)\]>!])\()\s*\$\$\$|\$\$\$\w*\s*,|,\s*\$\$\$/.test(this.#pattern);
    const gapped = gaps.includes(GAP) && mayDiffer ? this.#attempt(context, gaps) : undefined;
    const attempts = gapped ? [named, gapped] : [named];
    this.#failures.push(...attempts.filter(({ errors }) => errors.length > 0));
    const isSequence = (attempt?: Attempt): boolean => hasKind(attempt?.reading?.shape, 'sequence');
    // Without its spreads a sequence may shrink to one statement, which means something else.
    return (isSequence(named) ? [named] : attempts).flatMap(({ reading }) => reading ?? []);
  }

  #attempt(context: string, spellings: string[]): Attempt {
    const spelt = spell(this.#pattern, this.#holes, spellings, context, this.#syntax.sigil);
    const tree = parseTree(this.#grammar, spelt.text);
    const errors = [...tree.errors()];
    const damage = errors.reduce((sum, { start, end }) => sum + 1 + end - start, 0);
    const isReadable = errors.length === 0 && spelt.span.end > spelt.span.start;
    const reading = isReadable
      ? toReading(tree.root, spelt, this.#pattern, languageOfGrammar(this.#grammar))
      : undefined;
    return { context, spellings, spelt, errors, damage, reading };
  }

  #repairBest(): Reading[] {
    const usual = this.#syntax.usual.flatMap((text) => this.#failures.find(({ context }) => context === text) ?? []);
    const byDamage = this.#failures.toSorted((a, b) => a.damage - b.damage);
    for (const attempt of new Set([...usual, ...byDamage.slice(0, 4)])) {
      const reading = this.#repair(attempt);
      if (reading) return [reading];
    }
    return [];
  }

  /** Respells one hole at a time, of those nearest to an error, and keeps the change that helps most. */
  #repair(start: Attempt): Reading | undefined {
    let best = start;
    for (let improved = true; improved; ) {
      const before = best;
      for (const index of nearestToErrors(best)) {
        const spellings = [
          NAME,
          ...(this.#holes[index]?.marks === '$$$' ? [GAP] : []),
          ...(this.#syntax.standIns ?? []),
        ];
        for (const spelling of spellings) {
          if (spelling === (before.spellings[index] ?? NAME) || this.#budget-- <= 0) continue;
          const changed = this.#holes.map((_, at) => (at === index ? spelling : (before.spellings[at] ?? NAME)));
          const attempt = this.#attempt(before.context, changed);
          if (attempt.reading) return attempt.reading;
          if (attempt.damage > 0 && attempt.damage < best.damage) best = attempt;
        }
      }
      improved = best !== before;
    }
    return undefined;
  }

  #failed(attempt: Attempt | undefined): ReadResult {
    // The innermost error is the most exact.
    const [error] = attempt?.errors.toSorted((a, b) => a.end - a.start - (b.end - b.start)) ?? [];
    return { readings: [], errorAt: error && attempt ? attempt.spelt.toWritten(error.start) : 0 };
  }
}

function nearestToErrors({ spelt, errors }: Attempt): number[] {
  const distance = (hole: Span): number =>
    Math.min(...errors.map(({ start, end }) => Math.max(0, start - hole.end, hole.start - end)));
  return spelt.holes
    .map((hole, index) => ({ index, away: distance(hole) }))
    .sort((a, b) => a.away - b.away)
    .slice(0, 6)
    .map(({ index }) => index);
}
