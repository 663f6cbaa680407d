import { branch, hasKind, type Place, type Shape } from '../syntax.ts';
import { mendedAttribute } from './mend.ts';

export function respell(shape: Shape, { parent, repeated }: Place): Shape[] {
  if (repeated && hasKind(parent, 'formal_parameters')) {
    return [branch('required_parameter', shape), branch('optional_parameter', shape)];
  }
  if (!('kind' in shape)) return [];
  if (parent?.kind === 'pair' && parent.children[0] === shape) return otherKeys(shape);
  if (hasKind(parent, 'jsx_attribute') && shape.type === 'token' && /^(?:class|for)$/.test(shape.text))
    return [{ ...shape, text: mendedAttribute(shape.text) }];
  const others: Shape[] = [];
  if (shape.type === 'branch' && shape.kind === 'class_declaration') {
    others.push({ ...shape, kind: 'abstract_class_declaration' });
    // Before `export`, the decorators of a class belong to the export.
    const decorators = shape.children.filter((child) => hasKind(child, 'decorator'));
    const bare = { ...shape, children: shape.children.slice(decorators.length) };
    if (decorators.length > 0) others.push(branch('export_statement', ...decorators, bare));
  }
  if (shape.type === 'branch' && shape.kind === 'for_statement' && shape.children[2]?.type === 'spread') {
    others.push({ ...shape, kind: 'for_in_statement' });
  }
  if (hasKind(parent, 'sequence') && shape.kind?.endsWith('_declaration')) {
    others.push(branch('export_statement', shape));
  }
  if (parent && !hasKind(parent, 'generic_type', 'nested_type_identifier')) {
    if (hasKind(shape, 'type_identifier', 'nested_type_identifier')) others.push(branch('generic_type', shape));
  }
  return others;
}

/** A key means the same with quotes and without. */
function otherKeys(key: Shape): Shape[] {
  if (key.type === 'token' && /^\w+$/.test(key.text)) {
    return [{ type: 'text', kind: 'string', regex: `^["']${key.text}["']$`, names: [], words: [] }];
  }
  const [word = ''] = key.type === 'text' ? key.words : [];
  const isName = key.type === 'text' && key.names.length === 0 && new RegExp(key.regex).test(`"${word}"`);
  return isName ? [{ type: 'token', kind: 'property_identifier', text: word }] : [];
}
