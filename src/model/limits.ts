const MIB = 2 ** 20;

/** Every bound on input. docs/limits.md lists them for users. */
export const LIMITS = {
  sourceBytes: 16 * MIB,
  pluginBytes: MIB,
  yamlValues: 200_000,
  yamlDepth: 100,
  sourceDepth: 1000,
  patternTokens: 1000,
  findings: 100_000,
  matchLength: 2000,
  flowStatements: 10_000,
  flowSteps: 200_000,
  minifiedLength: 50_000,
  callTargets: 50,
  passedValues: 12,
  callPaths: 20,
  traceSteps: 40,
  bulkCommit: 50,
  extendedFiles: 100,
  commentLength: 65_000,
  ruleMilliseconds: 2000,
  parseMilliseconds: 20_000,
} as const;
