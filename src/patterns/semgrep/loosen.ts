import type { Leniency } from '../../model/formula.ts';
import { fromPcre } from '../../support/pcre.ts';
import { type Branch, branch, hasKind, type Shape, type Spread, token } from '../../syntax/syntax.ts';
import { privateName } from '../holes.ts';

export const ANY: Spread = { type: 'spread', name: privateName('ANY') };

/** Lists to which the code may add, by the option that says so. */
const OPEN_LISTS: Readonly<Record<string, keyof Leniency>> = {
  object: 'implicit_ellipsis',
  object_pattern: 'implicit_ellipsis',
  object_type: 'implicit_ellipsis',
  class_body: 'implicit_ellipsis',
  select_statement: 'implicit_ellipsis',
  expression_switch_statement: 'implicit_ellipsis',
  type_switch_statement: 'implicit_ellipsis',
  interface_body: 'implicit_ellipsis',
  field_declaration_list: 'implicit_ellipsis',
  jsx_opening_element: 'xml_attrs_implicit_ellipsis',
  jsx_self_closing_element: 'xml_attrs_implicit_ellipsis',
};

/** Puts into a shape what Semgrep takes for granted, and takes out what it passes over. */
export function loosen(shape: Shape, leniency: Leniency): Shape {
  if (shape.type === 'deep') return { ...shape, inner: loosen(shape.inner, leniency) };
  if (shape.type === 'quoted') {
    const [, source, flags = ''] =
      /^=~\/(.*)\/([ims]*)$/s.exec(shape.parts.length === 1 ? String(shape.parts[0]) : '') ?? [];
    if (source !== undefined)
      return { ...shape, parts: [], value: undefined, regex: fromPcre(flags ? `(?${flags})${source}` : source) };
    return {
      ...shape,
      parts: shape.parts.map((part) => (typeof part === 'string' ? part : (loosen(part, leniency) as Branch))),
    };
  }
  if (shape.type !== 'branch') return shape;
  const children = shape.children.map((child) => loosen(child, leniency));
  const [, inner] = children;
  if (shape.kind === 'parenthesized_expression' && inner && children.length === 3) return inner;
  if (
    shape.kind === 'import_statement' &&
    inner?.type === 'variable' &&
    children[2]?.type === 'token' &&
    children[2].text === 'from'
  ) {
    children[1] = branch('import_clause', { ...inner, ofKind: 'identifier' });
  }
  const option = OPEN_LISTS[shape.kind];
  if (option && leniency[option] && !children.some(({ type }) => type === 'spread')) children.splice(-1, 0, ANY);
  // A block that has statements may have more after them.
  const isOpenBlock =
    /^(?:statement_)?block$/.test(shape.kind) && children.some((child) => child.type !== 'token' || child.kind);
  const last = children.length - (children[0]?.type === 'token' && children[0].text === '{' ? 1 : 0);
  if (isOpenBlock && children[last - 1]?.type !== 'spread') children.splice(last, 0, ANY);
  // A bare `return` is not one with a value.
  if (shape.kind.startsWith('return_') && children.length === 1) children.push(token(';'));
  const parsed = shape.parsed && (loosen(shape.parsed, leniency) as Branch);
  const isClass = shape.kind === 'class_definition';
  return {
    ...shape,
    parsed,
    children: children.map((child) => (isClass && hasKind(child, 'block') ? asMembers(child as Branch) : child)),
  };
}

function asMembers(body: Branch): Branch {
  return { ...body, hasFreeOrder: true };
}
