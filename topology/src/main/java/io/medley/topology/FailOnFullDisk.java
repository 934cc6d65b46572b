package io.medley.topology;

import org.rocksdb.AbstractEventListener;
import org.rocksdb.BackgroundErrorReason;
import org.rocksdb.Status;

/**
 * Tells RocksDB not to wait for room on a full disk. While it waits, a write that was already held
 * up behind a flush never returns, so the instance would neither work nor stop.
 *
 * <p>For a store without a write-ahead log, RocksDB's Java binding does not know the reason's
 * number. It then prints an exception instead of calling this, which RocksDB also takes for a no.
 */
final class FailOnFullDisk extends AbstractEventListener {
  /** It serves all stores, and lasts as long as the process. */
  static final FailOnFullDisk LISTENER = new FailOnFullDisk();

  private FailOnFullDisk() {
    super(EnabledEventCallback.ON_ERROR_RECOVERY_BEGIN);
  }

  @Override
  public boolean onErrorRecoveryBegin(BackgroundErrorReason reason, Status error) {
    return false;
  }
}
