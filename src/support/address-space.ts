import { existsSync, readFileSync } from 'node:fs';
import { lazy } from './collections.ts';

/** Whether `ulimit -v` leaves little room. Threads and WebAssembly each reserve gigabytes of addresses. */
export const isCramped: () => boolean = lazy(() => {
  const limits = existsSync('/proc/self/limits') ? readFileSync('/proc/self/limits', 'latin1') : '';
  return Number(/^Max address space\s+(\d+)/m.exec(limits)?.[1]) < 32 * 2 ** 30;
});
