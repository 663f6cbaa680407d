export const SEVERITIES = ['P0', 'P1', 'P2', 'P3'] as const;

/** P0 is the most severe. */
export type Severity = (typeof SEVERITIES)[number];

const WORDS = new Map<string, Severity>([
  ['critical', 'P0'],
  ['error', 'P1'],
  ['warning', 'P2'],
  ['info', 'P3'],
]);

export const SEVERITY_CHOICES = 'info, warning, error, critical, P3, P2, P1 or P0';

/** Reads either vocabulary, in any letter case. */
export function parseSeverity(written: string): Severity | undefined {
  const word = written.trim().toLowerCase();
  return WORDS.get(word) ?? SEVERITIES.find((severity) => severity.toLowerCase() === word);
}

export function isAtLeast(severity: Severity, threshold: Severity): boolean {
  return severity <= threshold;
}
