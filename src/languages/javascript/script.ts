import type { Comment, EcmaScriptModule, Node, ParserOptions, Program } from 'oxc-parser';
import { lazy } from '../../support/collections.ts';
import type { Lines } from '../../support/lines.ts';
import { requireOwn } from '../../support/package.ts';
import { blankOut } from '../blank-out.ts';
import type { Block, Source } from '../source.ts';

const oxc = lazy((): typeof import('oxc-parser') => requireOwn('oxc-parser'));

/** A parsed file, or one `<script>` block. All offsets count from the start of the file. */
export interface Script {
  /** The whole file. */
  text: string;
  /** The whole file, with this script's comments and import statements blanked, for searches by text. */
  code: string;
  lines: Lines;
  record: EcmaScriptModule;
  comments: readonly Comment[];
  errorOffset?: number;
  /** Costs several times as much as all the rest. */
  program(): Program;
}

export function parseScript(source: Source, block: Block): Script {
  const sourceType = /^\.c[jt]s$/.test(source.suffix) ? 'commonjs' : 'unambiguous';
  const options: ParserOptions = { lang: dialectOf(source, block), sourceType, preserveParens: false };
  const padded = ' '.repeat(block.start) + block.text;
  let result = oxc().parseSync('', padded, options);
  // Each kind of module allows something that the other does not, such as `return` at the top.
  const retries: ParserOptions[] = [{ sourceType: sourceType === 'commonjs' ? 'module' : 'commonjs' }];
  // Most of Flow is also TypeScript.
  if (result.errors.length > 0 && block.text.includes('@flow')) retries.push({ lang: 'tsx' });
  for (const retry of retries) {
    const retried = result.errors.length > 0 ? oxc().parseSync('', padded, { ...options, ...retry }) : result;
    if (retried.errors.length === 0) result = retried;
  }
  const { module: record, comments, errors } = result;
  const error = errors.find(({ severity }) => (severity as string) === 'Error');
  return {
    text: source.text,
    code: blankOut(source.text, [...comments, ...record.staticImports]),
    lines: source.lines(),
    record,
    comments,
    errorOffset: error && (error.labels[0]?.start ?? block.start),
    program: () => result.program,
  };
}

function dialectOf({ suffix }: Source, { grammar }: Block): ParserOptions['lang'] {
  if (suffix.startsWith('.d.')) return 'dts';
  return grammar === 'TypeScript' ? 'ts' : grammar === 'Tsx' ? 'tsx' : 'jsx';
}

/**
 * Visits a tree without recursion. `enter` gets what it returned for the node's parent, and the field of the
 * parent that holds the node. It returns undefined to skip the node's children.
 */
export function walk<State>(
  root: Node,
  initial: State,
  enter: (node: Node, state: State, parent: Node, field: string) => State | undefined,
): void {
  const { visitorKeys } = oxc();
  const pending: [Node, State][] = [[root, initial]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [parent, state] = next;
    for (const field of visitorKeys[parent.type] ?? []) {
      const value = (parent as unknown as Record<string, Node | (Node | null)[] | null>)[field];
      if (!value) continue;
      for (const node of Array.isArray(value) ? value : [value]) {
        const inner = node ? enter(node, state, parent, field) : undefined;
        if (node && inner !== undefined) pending.push([node, inner]);
      }
    }
  }
}
