import type { ParserOptions } from 'oxc-parser';
import { oxc } from './oxc.ts';

/** The errors that oxc sees, in the reading of the text that has the fewest. */
export function oxcErrors(text: string, grammar: string, showSemanticErrors: boolean): number {
  const { parseSync } = oxc();
  const lang = grammar === 'TypeScript' ? 'ts' : grammar === 'Tsx' ? 'tsx' : 'jsx';
  const count = (options: ParserOptions): number =>
    parseSync('', text, { lang, sourceType: 'unambiguous', showSemanticErrors, ...options }).errors.length;
  const errors = count({});
  return errors === 0
    ? 0
    : Math.min(errors, count(lang === 'ts' && !showSemanticErrors ? { lang: 'dts' } : { sourceType: 'commonjs' }));
}
