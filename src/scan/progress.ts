/** A cell shared between two threads, in which one says which search it is running, so that the other can time it. */
export class Progress {
  /** The search's index, or -1; and how many were started. */
  readonly cells: Int32Array;

  constructor(cells: Int32Array = new Int32Array(new SharedArrayBuffer(8)).fill(-1)) {
    this.cells = cells;
  }

  running(search: number): void {
    Atomics.store(this.cells, 0, search);
    Atomics.add(this.cells, 1, 1);
  }

  read(): { search: number; turn: number } {
    return { search: Atomics.load(this.cells, 0), turn: Atomics.load(this.cells, 1) };
  }
}
