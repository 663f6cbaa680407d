import type { Condition, Conjunction, Formula, Leniency } from '../../model/formula.ts';
import { contains, shifted } from '../../model/span.ts';
import { allMatches } from '../../patterns/candidates.ts';
import type { Capture, Captures } from '../../patterns/capture.ts';
import { textIn } from '../../patterns/capture.ts';
import type { CompiledPattern } from '../../patterns/compile.ts';
import { agree } from '../../patterns/same-code.ts';
import { hasType, modelOf, type SemanticModel } from '../../semantic/model.ts';
import { ensure, lastAtOrBefore } from '../../support/collections.ts';
import { withinTimeLimit } from '../../support/time-limit.ts';
import { userRegex } from '../../support/user-regex.ts';
import type { Constant } from '../../syntax/literals.ts';
import { literalOf, stringOf } from '../../syntax/literals.ts';
import { languageOfGrammar } from '../../syntax/table.ts';
import type { Tree } from '../../syntax/tree.ts';
import { focused } from '../detectors/pattern.ts';
import { findRegex, groupsOf } from '../detectors/regex.ts';
import { compute, type Value } from './compare.ts';
import { distinct, intersect, type Range, subtract } from './ranges.ts';

/** The capture within which a `metavariable-pattern` looks, and the variables that are bound around it. */
interface Subject extends Capture {
  bound: Captures;
}

/** Works out the ranges of formulas in one text. */
export class Evaluator {
  readonly #text: string;
  readonly #tree: Tree | undefined;
  readonly #model: SemanticModel | undefined;
  readonly #patterns: Readonly<Record<string, CompiledPattern>>;
  readonly #leniency: Leniency;
  readonly #matches = new Map<string, Range[]>();

  /** `patterns` are those that are valid in the tree's grammar, by their text. */
  constructor(
    text: string,
    tree: Tree | undefined,
    patterns: Readonly<Record<string, CompiledPattern>>,
    leniency: Leniency,
  ) {
    this.#text = text;
    this.#tree = tree;
    this.#model = tree && modelOf(tree);
    this.#patterns = patterns;
    this.#leniency = leniency;
  }

  ranges(formula: Formula, subject?: Subject): Range[] {
    switch (formula.op) {
      case 'pattern': {
        const all = ensure(this.#matches, formula.text, () => this.#matchesOf(formula.text));
        return subject ? this.#within(subject, formula.text, all) : all;
      }
      case 'regex':
        return findRegex(formula.regex, subject?.text ?? this.#text).map((found) => {
          const by = subject?.start ?? 0;
          const captures = new Map([...found.captures].map(([name, each]) => [name, shifted(each, by)]));
          return { ...shifted(found, by), captures, sort: 'text' };
        });
      case 'inside':
        return this.ranges(formula.of, subject).map((range) => ({ ...range, sort: 'inside' }));
      case 'any':
        return distinct(formula.of.flatMap((each) => this.ranges(each, subject)));
      case 'all':
        return this.#all(formula, subject);
    }
  }

  #matchesOf(text: string): Range[] {
    const pattern = Object.hasOwn(this.#patterns, text) ? this.#patterns[text] : undefined;
    const matches = pattern && this.#tree ? allMatches(pattern, this.#tree) : [];
    return matches.map((match) => ({ ...match, patterns: [pattern?.written ?? ''], sort: 'code' }));
  }

  #within(subject: Subject, text: string, all: readonly Range[]): Range[] {
    const [from, to] = [subject.start - 1, subject.end].map(
      (limit) => lastAtOrBefore(all, limit, ({ start }) => start) + 1,
    );
    const own = all
      .slice(from, to)
      .filter((range) => contains(subject, range) && agree(range.captures, subject.bound, this.#model));
    // The content of a string is no node, and may still be a name.
    const isWord = !subject.node && /^[\w.]+$/.test(subject.text) && text.trim() === subject.text;
    return isWord ? [...own, { start: subject.start, end: subject.end, captures: new Map(), sort: 'code' }] : own;
  }

  #all({ of, not, conditions, focus }: Conjunction, subject: Subject | undefined): Range[] {
    const [first, ...rest] = of.toSorted((a, b) => Number(a.op === 'inside') - Number(b.op === 'inside'));
    const { start = this.#tree?.root.items[0]?.start ?? 0, end = this.#text.length, node } = subject ?? {};
    let ranges: Range[] = first
      ? this.ranges(first, subject)
      : [{ start, end, node, captures: new Map(), sort: 'code' }];
    for (const each of rest) if (ranges.length > 0) ranges = intersect(ranges, this.ranges(each, subject), this.#model);
    for (const each of not) if (ranges.length > 0) ranges = subtract(ranges, this.ranges(each, subject), this.#model);
    // What one `metavariable-pattern` binds does not constrain the next.
    const outer = new Set(ranges.flatMap(({ captures }) => [...captures.keys()]));
    for (const condition of conditions) {
      const narrow = (): Range[] =>
        ranges.flatMap((range) => this.#meet(condition, range, outer).map((captures) => ({ ...range, captures })));
      ranges = ranges.length > 0 && condition.on !== 'formula' ? withinTimeLimit(this.#text.length, narrow) : narrow();
    }
    for (const names of focus) ranges = ranges.flatMap((range) => names.flatMap((name) => focusOn(range, name)));
    // What it finds is code, even if only `inside` patterns found it.
    return distinct(
      ranges.map((range) => (range.sort === 'inside' && of.length > 1 ? { ...range, sort: 'code' } : range)),
    );
  }

  /** The captures, with those that the condition binds, for each way in which it holds. */
  #meet(condition: Condition, range: Range, outer: ReadonlySet<string>): Captures[] {
    const { captures } = range;
    if (condition.on === 'as')
      return [new Map([...captures, [condition.variable, { ...textIn(this.#text, range), node: range.node }]])];
    if (condition.on === 'comparison') {
      const evaluated = (name: string): Value => this.#valueOf(captures.get(name), condition);
      return compute(condition.expression, { valueOf: evaluated, textOf: (name) => captures.get(name)?.text }) === true
        ? [captures]
        : [];
    }
    const capture = captures.get(condition.variable);
    if (!capture) return [];
    if (condition.on === 'type') {
      const tree = this.#tree;
      return tree && condition.types.some((type) => hasType(capture.node, type, tree)) ? [captures] : [];
    }
    if (condition.on === 'regex') {
      const text = (condition.seesConstants ? this.#constantOf(capture)?.text : undefined) ?? capture.text;
      const regex = userRegex(condition.regex, 'dmy');
      regex.lastIndex = 0;
      const found = regex.exec(text);
      return found ? [new Map([...groupsOf(found, (offset) => capture.start + offset), ...captures])] : [];
    }
    const string =
      condition.language && capture.node && this.#tree && stringOf(capture.node, languageOfGrammar(this.#tree.grammar));
    const bound = new Map([...captures].filter(([name]) => outer.has(name)));
    const inner = this.ranges(condition.formula, {
      ...(string ? textIn(this.#text, string.content) : capture),
      bound,
    });
    return inner
      .filter((each) => agree(each.captures, bound, this.#model))
      .map((each) => new Map([...each.captures, ...captures]));
  }

  #constantOf({ node }: Capture): Constant | undefined {
    if (!node || !this.#tree) return undefined;
    return this.#leniency.constant_propagation
      ? this.#model?.reachingConstants().valueOf(node)
      : literalOf(node, languageOfGrammar(this.#tree.grammar));
  }

  #valueOf(capture: Capture | undefined, { base, strip }: { base?: number; strip: boolean }): Value {
    if (!capture) return undefined;
    const constant = this.#constantOf(capture);
    if (!capture.node || base !== undefined || (strip && constant?.type === 'string')) {
      const written = constant?.written ?? capture.text;
      const text = strip ? written.replace(/^["'`]|["'`]$/g, '') : written;
      const number =
        base === undefined ? Number(text.trim() || Number.NaN) : Number.parseInt(text.replace(/^0[oxb]/i, ''), base);
      return Number.isNaN(number) ? text : number;
    }
    if (constant?.text === undefined) return undefined;
    if (constant.type === 'word')
      return /^(?:true|false)$/i.test(constant.text) ? /^t/i.test(constant.text) : undefined;
    return /string|bytes/.test(constant.type) ? constant.text : Number(constant.text);
  }
}

/** What the range and the capture have in common. */
function focusOn(range: Range, name: string): Range[] {
  const capture = range.captures.get(name);
  if (!capture || capture.end === capture.start) return [];
  if (contains(range, capture)) return [{ ...focused(range, name), sort: 'code' }];
  return contains(capture, range) ? [range] : [];
}
