// Compares what Forge's patterns find with what a language's own parser has, span for span.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseSync, visitorKeys } from 'oxc-parser';

const SCRIPT_OPERATORS = '+ - * / % ** == != === !== < <= > >= << >> >>> & | ^ && || ?? in instanceof'.split(' ');
const PYTHON_OPERATORS = '+ - * / // % ** << >> & | ^ @'.split(' ');
const GO_OPERATORS = '+ - * / % << >> & | ^ &^ == != < <= > >= && ||'.split(' ');
const OPERATORS = { 'typescript,javascript': SCRIPT_OPERATORS, python: PYTHON_OPERATORS, go: GO_OPERATORS };
export const RULES = Object.entries(OPERATORS).flatMap(([language, operators]) =>
  Object.entries({ call: '$F($$$)', member: '$A.$B', binary: operators.map((operator) => `$A ${operator} $B`) }).map(
    ([sort, pattern]) => ({
      id: `${sort}-${language.slice(0, 6)}`,
      name: sort,
      severity: 'P3',
      language,
      pattern,
    }),
  ),
);

/** `sort start-end` for each call, member access and binary expression. Undefined for a file with errors. */
export function scriptSpans(path, text) {
  const lang = /\.[cm]?jsx?$/.test(path) ? 'jsx' : undefined;
  const { program, errors } = parseSync(path, text, { lang });
  if (errors.length > 0) return undefined;
  const spans = [];
  // The grammars have dotted names in types and tags as member accesses too, which oxc does not.
  const excused = [];
  for (const pending = [program]; pending.length > 0; ) {
    const node = pending.pop();
    const sort = sortOf(node);
    if (sort) spans.push(`${sort} ${node.start}-${node.end}`);
    if (
      /^(?:TS(?:QualifiedName|ClassImplements|InterfaceHeritage|UnionType|IntersectionType)|JSXMemberExpression)$/.test(
        node.type,
      )
    )
      excused.push(node);
    for (const key of visitorKeys[node.type] ?? [])
      for (const child of [node[key]].flat()) if (child) pending.push(child);
  }
  return { spans, excused };
}

function sortOf({ type, computed }) {
  if (type === 'CallExpression' || type === 'ImportExpression') return 'call';
  if (type === 'MemberExpression' && !computed) return 'member';
  return type === 'BinaryExpression' || type === 'LogicalExpression' ? 'binary' : undefined;
}

const own = (name) => fileURLToPath(new URL(name, import.meta.url));
const ORACLES = { '.py': ['python3', '-W', 'ignore', own('spans.py')], '.go': ['go', 'run', own('spans.go')] };

/** The same from Python's `ast` and Go's `go/parser`, by path. */
export function oracleSpans(paths) {
  const answers = Object.entries(ORACLES).map(([extension, [program, ...args]]) => {
    const files = paths.filter((path) => path.endsWith(extension));
    return files.length > 0
      ? JSON.parse(execFileSync(program, args, { input: JSON.stringify(files), maxBuffer: 2 ** 30 }))
      : {};
  });
  return Object.assign({}, ...answers);
}
