import type { Reparse } from '../language.ts';
import { locate, Node } from '../node.ts';

/** An array takes `a, b` and `a; n`; a block takes statements and items. */
const CONTEXTS = ['fn f() { [§\n] }', 'fn f() {§\n}'];

/**
 * The arguments of a macro, parsed as code. Their kind is `macro_arguments` if they are Rust as they stand,
 * `macro_tokens` if they parse once loosened, and else `ERROR`, in which some expressions can still be found.
 */
export function macroArguments(tokens: Node, reparse: Reparse): Node | undefined {
  if (tokens.kind !== 'token_tree' || tokens.parent?.kind !== 'macro_invocation') return undefined;
  const inner = { start: tokens.start + 1, end: tokens.end - 1 };
  const code = tokens.source.slice(inner.start, inner.end);
  const attempts = [...CONTEXTS.map((context) => [context, code]), [CONTEXTS[0], loosen(code)]] as [string, string][];
  for (const [index, [context, spelt]] of attempts.entries()) {
    const tree = reparse(inner, context, spelt);
    if (tree.errors().length > 0) continue;
    const { children } = locate(tree.root, { start: tokens.start, end: tokens.end + 1 }, false);
    return around(tokens, index < CONTEXTS.length ? 'macro_arguments' : 'macro_tokens', children.slice(1, -1));
  }
  const { root } = reparse(inner, CONTEXTS[0] as string, code);
  return around(tokens, 'ERROR', within(root, inner.start, inner.end));
}

function around({ source, start, end }: Node, kind: string, children: Node[]): Node {
  const bracket = (text: string, at: number): Node => new Node(source, text, at, at + 1, false);
  return new Node(source, kind, start, end, true, {
    children: () => [bracket('(', start), ...children, bracket(')', end - 1)],
  });
}

function within(node: Node, start: number, end: number): Node[] {
  if (node.start >= start && node.end <= end) return [node];
  return node.children.flatMap((child) => (child.end > start && child.start < end ? within(child, start, end) : []));
}

/** Turns a macro's own syntax, such as `{ "key": value }` or `key => value`, into nested arrays. */
function loosen(code: string): string {
  const respelt: Record<string, string> = { '{': '[', '}': ']', ':': ',', ';': ',', '=>': ', ' };
  return code.replace(/"(?:[^"\\]|\\.)*"|'\\?.'|::|=>|[{}:;]/gs, (piece) => respelt[piece] ?? piece);
}
