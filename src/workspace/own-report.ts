import { closeSync, constants, openSync, readSync } from 'node:fs';

const HEAD_BYTES = 700;

/** How each format starts, by the extensions that people give it. */
const OPENINGS: [extension: RegExp, opening: RegExp][] = [
  [/\.json$/, /^\{\s*"version": ?1,\s*"findings": ?\[\s*(?:\]|\{\s*"id")/],
  [/\.json$/, /^\[\s*\{\s*"description": ?".*",\s*"check_name": ?".*",\s*"fingerprint"/],
  [/\.(?:json|sarif)$/, /"driver": ?\{\s*"name": ?"Forge"/],
  [/\.html?$/, /<meta name="generator" content="Forge"/],
  [/\.(?:txt|log)$/, /^P[0-3] \[\S+\] .+:\d+\n {2}/],
];

/** Whether a file that git does not track is a report of an earlier run. It quotes every match, and is no one's code. */
export function isOwnReport(path: string): boolean {
  const openings = OPENINGS.filter(([extension]) => extension.test(path));
  const head = openings.length > 0 ? headOf(path) : '';
  return openings.some(([, opening]) => opening.test(head));
}

function headOf(path: string): string {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const head = Buffer.alloc(HEAD_BYTES);
    return head.toString('latin1', 0, readSync(descriptor, head));
  } catch {
    // It stays listed, and gets the notice that it cannot be read.
    return '';
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
