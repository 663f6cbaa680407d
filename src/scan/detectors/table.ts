import type { ContentDetector } from '../../model/rule.ts';
import { astGrepDetection } from './ast-grep.ts';
import type { Detection, MatcherBase } from './detector.ts';
import { flowDetection } from './flow.ts';
import { formulaDetection } from './formula.ts';
import { patternDetection } from './pattern.ts';
import { regexDetection } from './regex.ts';
import { taintDetection } from './taint.ts';

const DETECTIONS = {
  pattern: patternDetection,
  rule: astGrepDetection,
  regex: regexDetection,
  formula: formulaDetection,
  flow: flowDetection,
  taint: taintDetection,
};

export function detectionOf(type: ContentDetector['type']): Detection<ContentDetector, MatcherBase> {
  return DETECTIONS[type];
}
