import { structuredPatch } from 'diff';
import type { Change } from './change.ts';

/** A patch for `git apply`. It is made from bytes, so that every encoding and line end survives. */
export function toPatch(changes: readonly Change[], prefix: string): Buffer {
  const parts = changes.map(({ path, before, after }) => {
    const [from, to] = ['a', 'b'].map((side) => quoted(`${side}/${prefix}${path}`));
    const hunks = hunksOf(before.toString('latin1'), after.toString('latin1'));
    return [`diff --git ${from} ${to}`, `--- ${from}`, `+++ ${to}`, ...hunks, ''].join('\n');
  });
  return Buffer.from(parts.join(''), 'latin1');
}

function hunksOf(before: string, after: string): string[] {
  const patch = structuredPatch('', '', before, after, '', '', { context: 3, maxEditLength: 2000 });
  if (patch) {
    return patch.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${oldLines ? oldStart : oldStart - 1},${oldLines} +${newLines ? newStart : newStart - 1},${newLines} @@`,
      ...lines,
    ]);
  }
  // The shortest diff of so many changes takes long to find, so the whole file is replaced.
  const sides = [before, after].map((text) => text.match(/[^\n]*\n|[^\n]+/g) ?? []);
  const marked = sides.flatMap((lines, side) =>
    lines.map(
      (line) => '-+'[side] + (line.endsWith('\n') ? line.slice(0, -1) : `${line}\n\\ No newline at end of file`),
    ),
  );
  const [old, fresh] = sides.map(({ length }) => `${Math.min(1, length)},${length}`);
  return [`@@ -${old} +${fresh} @@`, ...marked];
}

/** Git's quoting: octal escapes for all but plain ASCII. */
function quoted(path: string): string {
  if (/^[!#-[\]-~]*$/.test(path)) return path;
  const bytes = Buffer.from(path).toString('latin1');
  return `"${bytes.replace(/[^ !#-[\]-~]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`;
}
