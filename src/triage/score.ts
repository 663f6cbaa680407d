import { SEVERITIES, type Severity } from '../model/severity.ts';

export const WEIGHTS: Record<Severity, number> = { P0: 10, P1: 5, P2: 2, P3: 0.5 };

/** It follows the findings per file, so a project twice as large with twice the findings has the same score. */
export function healthScore(counts: Record<Severity, number>, files: number): number {
  const weight = SEVERITIES.reduce((sum, severity) => sum + counts[severity] * WEIGHTS[severity], 0);
  return Math.floor(100 / (1 + weight / Math.max(1, files)));
}
