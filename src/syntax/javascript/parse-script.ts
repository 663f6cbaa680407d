import type { EcmaScriptModule, ParseResult, ParserOptions, Program } from 'oxc-parser';
import type { Span } from '../../model/span.ts';
import { parseWithOxc } from './oxc.ts';

export interface ParsedScript {
  program: Program;
  record: EcmaScriptModule;
  comments: readonly Span[];
  /** The offset of each error. */
  errors: number[];
  /** Whether `program` has all of the code, in the file's own language. oxc gives up at most syntax errors. */
  isWhole: boolean;
}

/**
 * Reads a text in the way that gives the fewest errors. `strictly` adds those that take scopes to see; for `on demand`,
 * see `parseWithOxc`.
 */
export function parseScript(
  text: string,
  suffix: string,
  grammar: string,
  how?: 'strictly' | 'on demand',
): ParsedScript {
  const sourceType = /^\.c[jt]s$/.test(suffix) ? 'commonjs' : 'unambiguous';
  const lang = suffix.startsWith('.d.') ? 'dts' : grammar === 'TypeScript' ? 'ts' : grammar === 'Tsx' ? 'tsx' : 'jsx';
  const attempt = (options: ParserOptions, onDemand?: boolean): ParseResult =>
    parseWithOxc(text, { lang, sourceType, showSemanticErrors: how === 'strictly', ...options }, onDemand);
  let result = attempt({}, how === 'on demand');
  if (result.errors.length > 0) {
    // Each kind of module allows something that the other does not, such as `return` at the top.
    const other = attempt({ sourceType: sourceType === 'commonjs' ? 'module' : 'commonjs' });
    if (other.errors.length < result.errors.length) result = other;
  }
  const isWhole = result.errors.length === 0 || result.program.body.length > 0;
  if (result.errors.length > 0 && text.includes('@flow')) {
    // Most of Flow is also TypeScript.
    const typed = attempt({ lang: 'tsx' });
    if (typed.errors.length === 0) return scriptOf(typed, false);
  }
  return scriptOf(result, isWhole);
}

function scriptOf(result: ParseResult, isWhole: boolean): ParsedScript {
  const errors = result.errors.filter(({ severity }) => (severity as string) === 'Error');
  const { program, module: record, comments } = result;
  return { program, record, comments, errors: errors.map(({ labels }) => labels[0]?.start ?? 0), isWhole };
}
