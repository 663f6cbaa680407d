import { closeSync, constants, openSync, readSync } from 'node:fs';

const HEAD_BYTES = 700;

/** How each format starts. */
const OPENINGS = [
  /^\{\s*"version": ?1,\s*"findings": ?\[\s*(?:\]|\{\s*"id")/,
  /^\[\s*\{\s*"description": ?".*",\s*"check_name": ?".*",\s*"fingerprint"/,
  /^\{[\s\S]*"driver": ?\{\s*"name": ?"Forge"/,
  /^<[\s\S]*<meta name="generator" content="Forge"/,
  /^<\?xml .*\n<!-- Forge -->\n/,
  /^## Forge\n\n(?:\*\*\d+ new finding|No new findings|.*\bScore \d+\/100)/,
  /^P[0-3] \[\S+\] .+:\d+\n {2}/,
  /^::(?:error|warning|notice) file=.*,line=\d+,.*title=/,
];

/** The names that people give a report. Opening every untracked file would cost too much. */
const REPORT_NAME = /\.(?:json|sarif|xml|html?|txt|log|md|out|report)$|[\\/][^./\\]+$/;

/** Whether a file that git does not track is a report of an earlier run. It quotes every match, and is no one's code. */
export function isOwnReport(path: string): boolean {
  const head = REPORT_NAME.test(path) ? headOf(path) : '';
  return OPENINGS.some((opening) => opening.test(head));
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
