import { type Node, walk } from '../../../syntax/node.ts';
import { codeTokensOf } from '../../../syntax/tokens.ts';

/** What one pass over a file finds. */
export interface Survey {
  imports: Node[];
  /** The names outside imports, by their text. */
  names: Map<string, Node[]>;
  /** The names that `global` and `:=` bind. */
  declared: Node[];
  strings: Node[];
  /** The text of the strings, which may name things too: in an annotation, a setting or a doctest. */
  prose: string;
}

export function survey(root: Node): Survey {
  const found: Survey = { imports: [], names: new Map(), declared: [], strings: [], prose: '' };
  walk(root, (node) => {
    const { kind } = node;
    if (kind === 'identifier') {
      const { text } = node;
      if (!found.names.get(text)?.push(node)) found.names.set(text, [node]);
    } else if (kind === 'import_statement' || kind === 'import_from_statement') {
      found.imports.push(node);
      return false;
    } else if (kind === 'string') found.strings.push(node);
    else if (kind === 'global_statement') found.declared.push(...node.items);
    else if (kind === 'named_expression') found.declared.push(node.items[0] as Node);
    return node.isNamed;
  });
  found.prose = found.strings.map(({ text }) => text).join('\n');
  return found;
}

export function usesOf({ names }: Survey, ...wanted: string[]): Node[] {
  return wanted.flatMap((name) => names.get(name) ?? []);
}

/** For the name of an attribute, all of `owner.name`. */
export function withOwner(name: Node): Node {
  return name.plays('attribute') ? (name.parent as Node) : name;
}

export function ownerOf(name: Node): string | undefined {
  return name.plays('attribute') ? name.parent?.field('object')?.text : undefined;
}

/** The calls of functions and methods with these names. */
export function callsOf(found: Survey, ...wanted: string[]): Node[] {
  const callees = usesOf(found, ...wanted).map(withOwner);
  return callees.flatMap((callee) => (callee.plays('function') && callee.parent) || []);
}

/** A name such as `a.b`, without layout. */
export function dottedName(node: Node | undefined): string {
  return node ? codeTokensOf(node).reduce((name, { text }) => name + text, '') : '';
}

/** What a string without code in it holds. */
export function contentOf(node: Node | undefined): string | undefined {
  const parts = node?.kind === 'string' ? node.items.slice(1, -1) : undefined;
  return parts?.every(({ kind }) => kind === 'string_content') ? (parts[0]?.text ?? '') : undefined;
}

export function withoutParentheses(node: Node): Node {
  return node.kind === 'parenthesized_expression' && node.items[0] ? withoutParentheses(node.items[0]) : node;
}
