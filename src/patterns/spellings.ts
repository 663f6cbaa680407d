import type { Leniency } from '../model/formula.ts';
import type { Language } from '../syntax/language.ts';
import type { Branch, Shape } from '../syntax/syntax.ts';
import { hasKind } from '../syntax/syntax.ts';
import { looseSpellings } from './semgrep/spellings.ts';

const known = new WeakMap<Shape, readonly Shape[]>();

/** The shape, and the other ways in which code may spell it. */
export function spellingsOf(
  shape: Shape,
  parent: Branch | undefined,
  { id, syntax }: Language,
  leniency: Leniency | undefined,
): readonly Shape[] {
  let all = known.get(shape);
  if (all) return all;
  // A spelling holds the shape that it stands for, which must not be respelt again.
  const settled = (other: Shape): Shape => {
    if (other.type !== 'branch' || !other.children.includes(shape)) return other;
    const copy = { ...shape };
    known.set(copy, [copy]);
    return { ...other, children: other.children.map((child) => (child === shape ? copy : child)) };
  };
  // Semgrep reports a group of imports, and not one of them.
  const isGroup = leniency && hasKind(shape, 'import_declaration');
  const others = [
    ...(isGroup ? [] : (syntax.respell?.(shape, parent) ?? [])),
    ...(leniency ? looseSpellings(shape, parent, id, leniency) : []),
  ];
  all = [shape, ...others.map(settled)];
  known.set(shape, all);
  return all;
}
