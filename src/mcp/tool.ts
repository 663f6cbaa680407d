import type { z } from 'zod';
import type { RunOptions } from '../model/options.ts';
import type { Notice } from '../model/report.ts';
import type { Project } from '../pipeline/project.ts';
import type { Answer } from './bounds.ts';

/** One question about a project. The server adds paging to its input, and bounds its answer. */
export interface Tool<Input extends z.ZodObject = z.ZodObject> {
  name: string;
  title: string;
  /** For the model that decides when to call it. */
  description: string;
  input: Input;
  output: z.ZodObject;
  /** The list of the answer that `offset` pages through. */
  paged(answer: Answer): string;
  /** A list that is never cut. */
  uncut?: string;
  /** How to open the project. */
  options?(input: z.output<Input>, root: string): RunOptions;
  answer(project: Project, input: z.output<Input>): Promise<Answer & { notices: readonly Notice[] }>;
}
