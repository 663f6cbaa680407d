import type { Comment, EcmaScriptModule, Node, ParserOptions, Program } from 'oxc-parser';
import { applyEdits } from '../../../model/span.ts';
import { lazy } from '../../../support/collections.ts';
import type { Lines } from '../../../support/lines.ts';
import { hollow } from '../../../syntax/javascript/hollow.ts';
import { oxc } from '../../../syntax/javascript/oxc.ts';
import type { Block, Source } from '../../../syntax/source.ts';
import { blankOut } from '../../blank-out.ts';
import { skeletonOf } from './skeleton.ts';

/** A parsed file, or one `<script>` block. All offsets count from the start of the file. */
export interface Script {
  /** The whole file. */
  text: string;
  /** The whole file, with this script's comments and import statements blanked, for searches by text. */
  code: string;
  lines: Lines;
  record: EcmaScriptModule;
  comments: readonly Omit<Comment, 'type'>[];
  errorOffset?: number;
  /** Costs several times as much as all the rest. */
  program(): Program;
  /** A tree that has at least the code around these offsets, but not at the same offsets. */
  programAround(places: readonly number[]): Program;
}

/** `mayNeedTree` tells the texts for which `program` will be called, so that they are parsed only once. */
export function parseScript(source: Source, block: Block, mayNeedTree: RegExp): Script {
  const sourceType = /^\.c[jt]s$/.test(source.suffix) ? 'commonjs' : 'unambiguous';
  const options: ParserOptions = { lang: dialectOf(source, block), sourceType, preserveParens: false };
  const padded = ' '.repeat(block.start) + block.text;
  const skeleton =
    block.start === 0 && !mayNeedTree.test(block.text) ? skeletonOf(block.text, block.grammar) : undefined;
  const quick = skeleton && oxc().parseSync('', skeleton.text, options);
  if (skeleton && quick?.errors.length === 0) {
    const comments = skeleton.comments.map((span) => ({
      ...span,
      value: commentValue(padded.slice(span.start, span.end)),
    }));
    const program = lazy(() => oxc().parseSync('', padded, options).program);
    const programAround = (places: readonly number[]): Program => {
      const part = oxc().parseSync('', applyEdits(padded, hollow(padded, places, block.grammar) ?? []), options);
      return part.errors.length === 0 ? part.program : program();
    };
    return { ...scriptOf(source, quick.module, comments), program, programAround };
  }

  let result = oxc().parseSync('', padded, options);
  // Each kind of module allows something that the other does not, such as `return` at the top.
  const retries: ParserOptions[] = [{ sourceType: sourceType === 'commonjs' ? 'module' : 'commonjs' }];
  // Most of Flow is also TypeScript.
  if (result.errors.length > 0 && block.text.includes('@flow')) retries.push({ lang: 'tsx' });
  for (const retry of retries) {
    const retried = result.errors.length > 0 ? oxc().parseSync('', padded, { ...options, ...retry }) : result;
    if (retried.errors.length === 0) result = retried;
  }
  const error = result.errors.find(({ severity }) => (severity as string) === 'Error');
  return {
    ...scriptOf(source, result.module, result.comments),
    errorOffset: error && (error.labels[0]?.start ?? block.start),
    program: () => result.program,
    programAround: () => result.program,
  };
}

function scriptOf(
  source: Source,
  record: EcmaScriptModule,
  comments: Script['comments'],
): Omit<Script, 'program' | 'programAround'> {
  const code = blankOut(source.text, [...comments, ...record.staticImports]);
  return { text: source.text, code, lines: source.lines(), record, comments };
}

function commentValue(comment: string): string {
  return comment.slice(2, comment.startsWith('/*') ? -2 : undefined);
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
