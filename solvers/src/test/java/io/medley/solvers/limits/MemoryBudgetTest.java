package io.medley.solvers.limits;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.limits.MemoryBudget.Use;
import java.lang.ref.Reference;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
  /** A heap of 10,000 bytes, with one cache that is always as large as it may be. */
  private static final class SmallHeap implements Heap, MemoryBudget.Resizable {
    long items;
    long garbage;
    long cache;
    int collections;

    @Override
    public long maxBytes() {
      return 10_000;
    }

    @Override
    public long retainedBytes() {
      return items + garbage + cache;
    }

    @Override
    public long liveBytes() {
      collections++;
      garbage = 0;
      return retainedBytes();
    }

    @Override
    public void resize(long bytes) {
      cache = bytes;
    }
  }

  private final SmallHeap heap = new SmallHeap();
  private long nanos;
  private final MemoryBudget budget = new MemoryBudget(heap, () -> nanos);

  MemoryBudgetTest() {
    budget.manage(heap, Use.HISTORIES, 1);
  }

  @Test
  void garbageDoesNotFillIt() {
    heap.garbage = 7_000;

    assertThat(budget.isFull()).isFalse();
    assertThat(heap.cache).isEqualTo(1_800);
  }

  @Test
  void cachesGiveWayToItemsAndGrowAgainWhenThoseGo() {
    heap.items = 6_500;
    assertThat(budget.isFull()).isFalse();
    assertThat(heap.cache).isEqualTo(225);
    assertThat(budget.bytesFor(Use.LINKS)).isEqualTo(125);

    heap.items = 100;
    assertThat(isFullAfter(Duration.ofSeconds(1))).isFalse();
    assertThat(heap.cache).isEqualTo(1_800);
  }

  @Test
  void aFullHeapIsSeldomCollectedAndHasRoomAgainAfterDeletions() {
    heap.items = 7_500;
    assertThat(budget.isFull()).isTrue();
    int collections = heap.collections;

    heap.items = 5_000;
    heap.garbage = 2_500;
    assertThat(isFullAfter(Duration.ofSeconds(1))).isTrue();
    assertThat(heap.collections).isEqualTo(collections);
    assertThat(isFullAfter(Duration.ofSeconds(1))).isFalse();
  }

  @Test
  void whatFilledItCanBeRebuiltButMuchMoreCannot() {
    heap.items = 7_900;
    heap.garbage = 1_500;
    assertThat(budget.isExhausted()).isFalse();

    heap.items = 8_900;
    assertThat(budget.isExhausted()).isTrue();
  }

  @Test
  void somethingTooLargeDoesNotKeepSomethingSmallOut() {
    heap.items = 4_000;
    assertThat(budget.hasRoomFor(4_000)).isFalse();

    heap.garbage = 3_000;
    assertThat(budget.hasRoomFor(2_000)).isTrue();
  }

  @Test
  void theRealHeapCountsWhatIsKept() {
    Heap real = new JvmHeap();
    byte[] kept = new byte[32 << 20];

    assertThat(real.liveBytes()).isBetween((long) kept.length, real.maxBytes());
    Reference.reachabilityFence(kept);
  }

  private boolean isFullAfter(Duration time) {
    nanos += time.toNanos();
    return budget.isFull();
  }
}
