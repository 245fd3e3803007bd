import type { ClaimedBatch } from '#store/work/claim-batches';
import type { FinishedBatch } from '#store/work/store-batches';

/** Follows a batch's trials as they are reported, in order. */
export class BatchProgress {
  private readonly records: string[] = [];
  private sliceIndex = 0;
  private doneInSlice = 0;

  constructor(private readonly batch: ClaimedBatch) {}

  /** The trial that has not been reported yet, if any is left. */
  current(): { pointId: number; trial: number } | undefined {
    const slice = this.batch.slices[this.sliceIndex];
    return slice && { pointId: slice.pointId, trial: slice.first + this.doneInSlice };
  }

  add(record: string): void {
    this.records.push(record);
    if (++this.doneInSlice < this.batch.slices[this.sliceIndex].count) return;
    this.sliceIndex++;
    this.doneInSlice = 0;
  }

  finished(): FinishedBatch {
    const { id, experimentId, slices } = this.batch;
    const unfinished = slices.slice(this.sliceIndex).map(({ pointId, first, count }, i) => {
      const done = i === 0 ? this.doneInSlice : 0;
      return { pointId, first: first + done, count: count - done };
    });
    return { id, experimentId, records: this.records.join(), unfinished };
  }
}
