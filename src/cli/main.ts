import { existsSync } from 'node:fs';
import { CommanderError } from 'commander';
import { ForgeError, messageOf } from '../model/errors.ts';
import { inertLines } from '../report/inert.ts';
import { hasUsualFlags } from './optimiser.ts';
import { createProgram } from './program.ts';
import { interruption, session } from './session.ts';

export async function main(): Promise<boolean> {
  // A reader that has seen enough, such as `head`, is no error.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') process.exitCode = 2;
    });
  }

  // Only the exit code is set: `process.exit` would cut piped output short.
  try {
    await createProgram().parseAsync(withPlainPaths(process.argv));
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
    } else if (!interruption.signal.aborted) {
      process.stderr.write(`forge: ${inertLines(explain(error))}\n`);
      process.exitCode = 2;
    }
  }
  if (interruption.signal.aborted) process.exitCode = 130;
  return session.hasOpenedProject && hasUsualFlags();
}

/** pre-commit puts no `--` before the files that it hands over, and a file's name may start with a dash. */
function withPlainPaths(words: readonly string[]): string[] {
  const isHook = words.includes('--pre-commit');
  return words.map((word) => (isHook && word.startsWith('-') && existsSync(word) ? `./${word}` : word));
}

function explain(error: unknown): string {
  if (error instanceof ForgeError) return error.message;
  if (process.env.FORGE_DEBUG && error instanceof Error) return error.stack ?? error.message;
  return `The run failed unexpectedly: ${messageOf(error)}. Try --no-cache; FORGE_DEBUG=1 shows where it failed.`;
}
