import type { Impact } from '../graph/impact.ts';
import type { Outline } from '../graph/outline.ts';
import type { SyntaxNode } from '../graph/syntax-tree.ts';
import { inert } from './inert.ts';

/** Indenting without bound would make the output grow with the square of the depth. */
const DEEPEST_INDENT = 100;

function section(title: string, lines: readonly string[]): string {
  return `${title} (${lines.length})\n${lines.map((line) => `  ${inert(line)}\n`).join('')}`;
}

export function formatImpact({ direct, transitive, tests }: Impact, ofFunctions = false): string {
  if (direct.length === 0) return ofFunctions ? 'No other function calls this.\n' : 'No other file depends on this.\n';
  const noun = ofFunctions ? 'callers' : 'dependents';
  return [section(`Direct ${noun}`, direct), section(`Transitive ${noun}`, transitive), section('Tests', tests)].join(
    '\n',
  );
}

export function formatOutline({ symbols, imports, exports }: Outline): string {
  const at = (line: number | undefined, text: string): string => `${String(line ?? '').padStart(4)}  ${text}`;
  const symbolLines = symbols.map(({ line, kind, name, parent }) =>
    at(line, `${kind} ${parent ? `${parent}.` : ''}${name}`),
  );
  const importLines = imports.map(({ line, specifier, names, kind, status, resolved }) => {
    const what = `${specifier}${names.length > 0 ? ` { ${names.join(', ')} }` : ''}${kind === 'load' ? '' : ` (${kind})`}`;
    return at(line, `${what} → ${resolved.join(', ') || status}`);
  });
  const exportLines = exports.map(({ line, name, from }) =>
    at(line, from === undefined ? name : `${name} from ${from}`),
  );
  return [section('Symbols', symbolLines), section('Imports', importLines), section('Exports', exportLines)].join('\n');
}

export function formatSyntaxTree(nodes: readonly SyntaxNode[]): string {
  const lines = nodes.map(({ depth, field, kind, line, column, endLine, endColumn, text }) => {
    const head = `${'  '.repeat(Math.min(depth, DEEPEST_INDENT))}${field ? `${field}: ` : ''}${kind}`;
    return `${head} ${line}:${column}-${endLine}:${endColumn}${text ? ` ${inert(JSON.stringify(text))}` : ''}\n`;
  });
  return lines.join('');
}
