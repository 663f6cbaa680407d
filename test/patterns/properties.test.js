import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compilePattern } from '../../src/patterns/compile.ts';
import { findMatches } from '../../src/patterns/match.ts';
import { mayMatch } from '../../src/patterns/prefilter.ts';
import { parse, spanOf } from '../../src/syntax/ast-grep.ts';
import { cutPattern, cuttableNodes } from '../helpers/cut.js';
import { SAMPLES } from '../helpers/samples.js';

/** What a user would cut out. A bare `(a, b)` or `{ a }` reads as an expression, and not as the list it was. */
const WHOLE =
  /_(?:statement|expression|declaration|definition|item|operator)$|^(?:call|attribute|pair|catch_clause|except_clause|decorator)$/;
const OPERAND = /identifier|expression|operator|literal$|^(?:call|attribute|number|integer|string|object|array)$/;

describe.each(Object.entries(SAMPLES))('%s', (grammar, source) => {
  const root = parse(grammar, source);
  const nodes = cuttableNodes(grammar, source);
  const cuts = (from) =>
    fc.tuple(fc.constantFrom(...from), fc.infiniteStream(fc.boolean())).map(([node, coins]) => {
      const pick = (child) => OPERAND.test(child.kind()) && !/parenthesized/.test(child.kind()) && coins.next().value;
      return cutPattern(node, source, pick);
    });

  test('a node with some children replaced by variables matches where it came from', () => {
    const whole = nodes.filter(
      (node) => WHOLE.test(node.kind()) && !(grammar === 'rust' && node.kind() === 'attribute'),
    );
    const property = fc.property(cuts(whole), ({ pattern, span, captures }) => {
      const compiled = compilePattern(pattern, grammar);
      expect(compiled.failure).toBeUndefined();
      const here = findMatches(root, source, compiled).filter(
        ({ start, end }) => start === span.start && end >= span.end - 1,
      );
      const texts = here.map((match) =>
        Object.fromEntries([...match.captures].map(([name, { text }]) => [name, text])),
      );
      expect(texts).toContainEqual(captures);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test('a pattern finds all that ast-grep finds, and its prefilter lets every match through', () => {
    const property = fc.property(cuts(nodes), ({ pattern }) => {
      const compiled = compilePattern(pattern, grammar);
      fc.pre(compiled.failure === undefined && !/comment/.test(compiled.readAs[0]));
      const found = findMatches(root, source, compiled);
      const starts = found.map(({ start }) => start);
      for (const start of plainStarts(root, compiled.written)) expect(starts).toContain(start);
      for (const { start, end } of found) expect(mayMatch(compiled.prefilter, source.slice(start, end))).toBe(true);
    });
    fc.assert(property, { seed: 2, numRuns: 200 });
  });

  test('any text compiles to a rule that ast-grep accepts, or is refused with a reason', () => {
    const pieces = [
      '$A',
      '$$$',
      '$$$B',
      '$_',
      '$$C',
      'f',
      '(',
      ')',
      '{',
      '}',
      '[',
      ']',
      ',',
      ';',
      ':',
      '.',
      '"',
      "'",
      '\n',
      ' ',
      '=',
      '//',
      '#',
      '!',
      '<',
      '>',
      '@',
      '\\',
      'é',
      'if',
      '1',
    ];
    const property = fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 8 }), (parts) => {
      const compiled = compilePattern(parts.join(''), grammar);
      if (compiled.failure) expect(compiled.failure).toMatch(/\w{3}.*\.$/s);
      else expect(findMatches(root, source, compiled)).toBeInstanceOf(Array);
    });
    fc.assert(property, { seed: 3, numRuns: 400 });
  });
});

function plainStarts(root, pattern) {
  try {
    return root.findAll(pattern).map((node) => spanOf(node).start);
  } catch {
    return [];
  }
}
