import type { Span } from '../model/span.ts';

interface Slot extends Span {
  name: string;
}

/** The `$NAME` and `$$$NAME` of a message or a fix. Unlike in a pattern they may touch other text: `get$NAME`. `$1` is a regex's group. */
export function findSlots(template: string): Slot[] {
  return [...template.matchAll(/(?:\$\$\$|\$)([A-Z_][A-Z0-9_]*|[1-9](?!\d))/g)].map(
    ({ 0: written, 1: name = '', index }) => ({
      name,
      start: index,
      end: index + written.length,
    }),
  );
}

/** Slots without a value stay as they are written. */
export function fillTemplate(template: string, values: Readonly<Record<string, string>>): string {
  let result = '';
  let position = 0;
  for (const { name, start, end } of findSlots(template)) {
    result += template.slice(position, start) + (values[name] ?? template.slice(start, end));
    position = end;
  }
  return result + template.slice(position);
}
