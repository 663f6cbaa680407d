import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { allMatches } from '../../src/patterns/candidates.ts';
import { compilePattern } from '../../src/patterns/compile.ts';
import { parse, spanOf } from '../../src/syntax/ast-grep.ts';
import { openSource } from '../../src/syntax/source.ts';
import { languageOfGrammar } from '../../src/syntax/table.ts';
import { cutPattern, cuttableNodes } from '../helpers/cut.js';
import { SAMPLES } from '../helpers/samples.js';

/** What a user would cut out. A bare `(a, b)` or `{ a }` reads as an expression, and not as the list it was. */
const WHOLE =
  /_(?:statement|expression|declaration|definition|item|operator)$|^(?:call|attribute|pair|catch_clause|except_clause|decorator)$/;
const OPERAND = /identifier|expression|operator|literal$|^(?:call|attribute|number|integer|string|object|array)$/;

describe.each(Object.entries(SAMPLES))('%s', (grammar, source) => {
  const root = parse(grammar, source);
  const [suffix] = Object.entries(languageOfGrammar(grammar).grammars).find(([, each]) => each === grammar);
  const tree = openSource(suffix, source).blocks[0].tree();
  // The grammar misreads `await open<T>()`.
  const nodes = cuttableNodes(grammar, source).filter((node) => !node.text().startsWith('await open'));
  const whole = nodes.filter((node) => WHOLE.test(node.kind()) && !(grammar === 'rust' && node.kind() === 'attribute'));
  const cuts = (from) =>
    fc.tuple(fc.constantFrom(...from), fc.infiniteStream(fc.boolean())).map(([node, coins]) => {
      const pick = (child) => OPERAND.test(child.kind()) && !/parenthesized/.test(child.kind()) && coins.next().value;
      return cutPattern(node, source, pick);
    });

  test('a node with some children replaced by variables matches where it came from', () => {
    const property = fc.property(cuts(whole), ({ pattern, span, captures }) => {
      const compiled = compilePattern(pattern, grammar);
      expect(compiled.failure).toBeUndefined();
      const here = allMatches(compiled, tree).filter(({ start, end }) => start === span.start && end >= span.end - 1);
      const texts = here.map((match) =>
        Object.fromEntries([...match.captures].map(([name, { text }]) => [name, text])),
      );
      expect(texts).toContainEqual(captures);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test('a pattern finds all that ast-grep finds', () => {
    const property = fc.property(cuts(whole), ({ pattern }) => {
      const compiled = compilePattern(pattern, grammar);
      fc.pre(compiled.failure === undefined && !/comment/.test(compiled.readAs[0]));
      // ast-grep takes Go's `$A $B` for any two nodes, such as `package m`.
      fc.pre(!/^\$\w+ \$\w+$/.test(compiled.written));
      const found = allMatches(compiled, tree);
      const starts = found.map(({ start }) => start);
      for (const start of plainStarts(root, compiled.written)) expect(starts).toContain(start);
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
      else expect(allMatches(compiled, tree)).toBeInstanceOf(Array);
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
