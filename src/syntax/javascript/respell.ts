import type { Branch } from '../syntax.ts';
import { branch, hasKind, type Shape, token } from '../syntax.ts';

export function respell(shape: Shape, parent: Branch | undefined): Shape[] {
  if (shape.type === 'quoted' && shape.value && hasKind(parent, 'import_statement')) {
    return [{ ...shape, value: { type: 'string', text: `node:${shape.value.text}` } }];
  }
  if (shape.type === 'quoted' && hasKind(parent, 'jsx_attribute') && shape.value)
    return [branch('jsx_expression', token('{'), shape, token('}'))];
  if (!('kind' in shape)) return [];
  if (parent?.kind === 'pair' && parent.children[0] === shape) return otherKeys(shape);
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
    const { text } = key;
    return [
      { type: 'quoted', kind: 'string', prefix: '', parts: [text], written: text, value: { type: 'string', text } },
    ];
  }
  const text = key.type === 'quoted' ? key.value?.text : undefined;
  return text ? [{ type: 'token', kind: 'property_identifier', text }] : [];
}
