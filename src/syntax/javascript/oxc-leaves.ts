import type { Span } from '../../model/span.ts';
import { inRole, joined, Node } from '../node.ts';
import { type Estree, usualKind } from './oxc-kinds.ts';
import { withTokens } from './oxc-tokens.ts';

// Names, literals and templates, which oxc and the grammars divide in different ways.

export function leaf(source: string, kind: string, { start, end }: Span): Node {
  return new Node(source, kind, start, end, true);
}

/** oxc counts the annotation of a name or a pattern as a part of it. */
export function bareSpan(source: string, node: Estree): Span {
  if (!node.typeAnnotation && !node.optional) return node;
  const text = source.slice(node.start, (node.typeAnnotation as Estree | null)?.start ?? node.end);
  const length = node.type === 'Identifier' ? text.search(/[\s?!/]|$/) : text.replace(/[\s?!]+$/, '').length;
  return { start: node.start, end: node.start + length };
}

/** A dotted name outside an expression. */
export function qualified(source: string, node: Estree, kind: string): Node {
  const [left, right] = [node.left ?? node.object, node.right ?? node.property] as [Estree, Estree];
  const isType = kind === 'nested_type_identifier';
  const isThis = left.type === 'ThisExpression' || left.name === 'this';
  const object =
    isThis || 'name' in left
      ? leaf(source, isThis ? 'this' : 'identifier', left)
      : qualified(source, left, isType ? 'nested_identifier' : 'member_expression');
  const property = leaf(source, isType ? 'type_identifier' : 'property_identifier', right);
  const parts = [inRole(isType ? 'module' : 'object', object), inRole(isType ? 'name' : 'property', property)];
  return joined(kind, withTokens(source, node.start, node.end, parts));
}

export function literal(source: string, node: Estree): Node {
  if (!node.regex) {
    const isWord = typeof node.value === 'boolean' || node.raw === 'null';
    return leaf(source, typeof node.value === 'string' ? 'string' : isWord ? String(node.raw) : 'number', node);
  }
  const close = source.lastIndexOf('/', node.end - 1);
  const flags = close + 1 < node.end ? [leaf(source, 'regex_flags', { start: close + 1, end: node.end })] : [];
  const pattern = leaf(source, 'regex_pattern', { start: node.start + 1, end: close });
  return joined('regex', withTokens(source, node.start, node.end, [pattern, ...flags]));
}

/** Its children are its substitutions. In TypeScript's tree, the text between them includes its delimiters. */
export function template(source: string, node: Estree, inners: () => Node[], isTyped: boolean): Node {
  const children = (): Node[] =>
    inners().map((inner, index) => {
      const [before, after] = (node.quasis as Estree[]).slice(index, index + 2) as [Estree, Estree];
      const start = source.indexOf('${', before.end - 2);
      const end = source.lastIndexOf('}', after.start - Number(!isTyped)) + 1;
      const opening = new Node(source, '${', start, start + 2, false);
      return joined(node.types ? 'template_type' : 'template_substitution', [
        opening,
        ...withTokens(source, start + 2, end, [inner]),
      ]);
    });
  return new Node(source, usualKind(node.type), node.start, node.end, true, { children });
}

/** oxc lists the members of a union, and the grammars nest them. */
export function nested(kind: string, parts: readonly Node[]): Node {
  let run: Node[] = [];
  for (const each of parts) {
    run.push(each);
    if (each.isNamed && !each.isComment && run.length > 1) run = [joined(kind, run)];
  }
  return run[0] as Node;
}

export function importKeyword(source: string, { start }: Estree): Node {
  return inRole('function', leaf(source, 'import', { start, end: start + 'import'.length }));
}

export function kindOfQualified({ type }: Estree): string {
  if (type === 'TSTypeReference' || type === 'TSImportType') return 'nested_type_identifier';
  return type === 'TSTypeQuery' ? 'member_expression' : 'nested_identifier';
}
