import { z } from 'zod';
import { SEVERITIES } from '../model/severity.ts';

// The shapes that several tools answer with. They are loose, as fields may be added.

export const LOCATION = z.looseObject({
  line: z.number(),
  column: z.number(),
  endLine: z.number(),
  endColumn: z.number(),
});

export const FINDING = LOCATION.extend({
  id: z.string(),
  name: z.string(),
  severity: z.enum(SEVERITIES),
  message: z.string(),
  file: z.string(),
  match: z.string(),
  fingerprint: z.string(),
  suggestion: z.string().optional(),
  trace: z
    .array(z.looseObject({ file: z.string(), line: z.number(), column: z.number(), match: z.string() }))
    .optional()
    .describe('How a value, or a call, gets here.'),
  fix: LOCATION.extend({ text: z.string() }).optional().describe('Put the text in place of this range.'),
});

export const NOTICES = z
  .array(z.looseObject({ code: z.string(), message: z.string(), file: z.string().optional() }))
  .describe('What weakens this answer, such as a file that could not be checked.');

export const RULE = z.looseObject({
  id: z.string(),
  name: z.string(),
  severity: z.enum(SEVERITIES),
  origin: z.string(),
  files: z.number().describe('The number of files in its scope.'),
  description: z.string().optional(),
  suggestion: z.string().optional(),
});
