import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readModule } from '../../src/modules/families.ts';
import { openSource } from '../../src/syntax/source.ts';

const FRAGMENTS = {
  '.ts': [
    "import { a } from './a';",
    "import * as n from './n';",
    'n.x',
    "require('./r')",
    'import(`./${x}`)',
    'export ',
    'const b = 1;',
    '/*é😀*/',
    '{',
    '}',
  ],
  '.vue': ['<script>', '</script>', "import a from './a';", '<template>', 'export default {}', '😀'],
  '.py': [
    'import a.b',
    'from . import (c, d as e)',
    'try:',
    'except:',
    'def f():',
    '    ',
    'X = 1',
    '@d',
    '# é😀',
    '(',
  ],
  '.go': ['package p', 'import "a"', 'import (', ')', '`b`', '// 😀'],
  '.rs': ['mod a;', 'mod b {', '}', 'use a::{b, c as d};', '#[path = "x.rs"]', 'm! { mod c; }', 'use ', '// 😀'],
};

test.each(Object.entries(FRAGMENTS))(
  'any %s text gives plain facts whose places lie in the text',
  (suffix, fragments) => {
    const texts = fc
      .array(fc.constantFrom(...fragments, '\n', '\r\n'), { maxLength: 12 })
      .map((parts) => parts.join(''));
    const property = fc.property(texts, (text) => {
      const source = openSource(suffix, text);
      const facts = readModule(source);
      expect(JSON.parse(JSON.stringify(facts))).toEqual(facts);
      for (const { name, at } of facts.exports) {
        if (at) expect(text.startsWith(name, source.lines().offsetOf(...at))).toBe(true);
      }
      for (const { at } of facts.imports)
        expect(source.lines().offsetOf(at[2], at[3])).toBeLessThanOrEqual(text.length);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  },
);
