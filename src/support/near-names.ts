import { nearMiss } from './text.ts';

/** The package that is surely meant by a name in the wrong form: in capitals, with a version, between slashes, or in a list. */
export function misformed(written: string, names: readonly string[]): string | undefined {
  const parts = written
    .split(/\s*,\s*/)
    .map((part) => part.replace(/^\/(.+)\/$/, '$1').replace(/(?<=.)[@=<>~^ ].*/, ''));
  const known = (part: string): string | undefined => names.find((name) => name.toLowerCase() === part.toLowerCase());
  if (!parts.some(known)) return undefined;
  return parts.length > 1 ? `[${parts.join(', ')}]` : known(parts[0] ?? '');
}

/** The same, or by a misspelt one. What takes a banned package's place often has much the same name: mysql2, preact, urllib3. */
export function misspelt(written: string, names: readonly string[]): string | undefined {
  const letters = (name: string): string => [...name].sort().join('');
  const hasSameEnds = (name: string): boolean => written[0] === name[0] && written.at(-1) === name.at(-1);
  const isSlip = (name: string): boolean =>
    letters(written) === letters(name) ||
    (written.length > 4 && hasSameEnds(name) && !name.includes(written) && !written.includes(name));
  return misformed(written, names) ?? nearMiss(written, names.filter(isSlip));
}
