import type { Job } from './result.ts';
import type { ScanSetup } from './scan-file.ts';
import { ScanThread } from './threads.ts';

// The entry of a process that scans one file, so that a crash costs that file only.
process.once('message', async ({ job, setup }: { job: Job; setup: ScanSetup }) => {
  const [outcome] = await new ScanThread('process').scan([job], setup);
  process.send?.(outcome);
});
process.once('disconnect', () => process.kill(process.pid, 'SIGKILL'));
