import type { Language } from '../syntax/language.ts';
import type { Branch, Shape } from '../syntax/syntax.ts';

const known = new WeakMap<Shape, readonly Shape[]>();

/** The shape, and the other ways in which code may spell it. */
export function spellingsOf(shape: Shape, parent: Branch | undefined, { syntax }: Language): readonly Shape[] {
  let all = known.get(shape);
  if (all) return all;
  // A spelling holds the shape that it stands for, which must not be respelt again.
  const settled = (other: Shape): Shape => {
    if (other.type !== 'branch' || !other.children.includes(shape)) return other;
    const copy = { ...shape };
    known.set(copy, [copy]);
    return { ...other, children: other.children.map((child) => (child === shape ? copy : child)) };
  };
  all = [shape, ...(syntax.respell?.(shape, parent) ?? []).map(settled)];
  known.set(shape, all);
  return all;
}
