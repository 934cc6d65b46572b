package io.medley.topology.schedule;

import io.medley.solvers.Internal;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import org.apache.kafka.common.errors.InterruptException;

/**
 * The threads that all shards' selections run on. Each kind of work queues in its own {@link Lane},
 * so urgent work never waits behind periodic work, nor quick work behind costly work.
 *
 * <p>A job in a quick lane that turns out to be costly gives up its place, and overruns on a spare
 * thread. When the spare threads are used up it is cancelled instead, for its owner to submit again
 * in a costly lane. So quick work finds a thread however many feeds are slow.
 */
@Internal
public final class SolverPool implements AutoCloseable {
  /** How long a quick job may hold its place, and how long periodic work gives way. */
  static final Duration QUICK_LIMIT = Duration.ofSeconds(1);

  // Processor time, since on a loaded machine every job is slow, and more threads make it worse.
  private static final Duration COSTLY_CPU = Duration.ofMillis(250);

  /** Fewer than the 15 spare threads, since a cancelled job takes a moment to leave its thread. */
  private static final int MOST_OVERRUNNING = 12;

  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  /** The queues, in the order in which they are served. */
  public enum Lane {
    URGENT,
    PERIODIC,
    URGENT_COSTLY,
    PERIODIC_COSTLY,
    /** Summing pair counts and loading models, which must not wait for a long run of learning. */
    UPKEEP,
    /** It has one place, whatever the number of catalogues. */
    LEARNING;

    public static Lane of(boolean urgent, boolean costly) {
      if (costly) {
        return urgent ? URGENT_COSTLY : PERIODIC_COSTLY;
      }
      return urgent ? URGENT : PERIODIC;
    }

    boolean isUrgent() {
      return this == URGENT || this == URGENT_COSTLY;
    }

    boolean isQuick() {
      return this == URGENT || this == PERIODIC;
    }
  }

  private final int places;
  private final int maxThreads;
  private final LongSupplier nanoClock;
  private final ExecutorService threads;
  private final Map<Lane, Set<Job<?>>> waiting = new EnumMap<>(Lane.class);
  private final List<Job<?>> running = new ArrayList<>();
  private volatile boolean closed;

  /** Whether urgent work leaves at most one place free, which the stream threads need. */
  private volatile boolean crowded;

  public SolverPool(int places, LongSupplier nanoClock) {
    this.places = places;
    this.maxThreads = 5 * places + 16;
    this.nanoClock = nanoClock;
    AtomicInteger count = new AtomicInteger();
    threads =
        Executors.newCachedThreadPool(
            work ->
                new SolverThread(work, "medley-solver-" + count.incrementAndGet(), () -> crowded));
  }

  public synchronized <T> Job<T> submit(Lane lane, Callable<T> work) {
    Job<T> job = new Job<>(lane, work);
    queue(lane).add(job);
    dispatch();
    return job;
  }

  /**
   * Starts what may start. A place also comes free when its job turns costly, so stream threads
   * call this while they wait.
   */
  public synchronized void dispatch() {
    evictExcessOverruns();
    for (Lane lane : Lane.values()) {
      Set<Job<?>> queued = queue(lane);
      while (!closed && !queued.isEmpty() && hasPlace(queued.iterator().next())) {
        Job<?> job = queued.iterator().next();
        queued.remove(job);
        running.add(job);
        job.start();
      }
    }
    crowded = placesTaken(Lane.URGENT) >= Math.max(1, places - 1);
  }

  public synchronized int runningCount() {
    return running.size();
  }

  /** Interrupts all jobs. None is reported as done afterwards, so none is taken for a failure. */
  @Override
  public synchronized void close() {
    closed = true;
    threads.shutdownNow();
  }

  /** Cancels the jobs that started last, since they lose the least work. */
  private void evictExcessOverruns() {
    if (running.size() > MOST_OVERRUNNING) {
      running.stream()
          .filter(job -> job.isOverrunning() && !job.task.isDone())
          .skip(MOST_OVERRUNNING)
          .toList()
          .forEach(Job::cancel);
    }
  }

  private Set<Job<?>> queue(Lane lane) {
    return waiting.computeIfAbsent(lane, unused -> new LinkedHashSet<>());
  }

  private boolean hasPlace(Job<?> job) {
    long taken = placesTaken(job.lane);
    if (taken >= (job.lane == Lane.LEARNING ? 1 : places) || running.size() >= maxThreads) {
      return false;
    }
    return job.lane != Lane.PERIODIC
        || taken + placesTaken(Lane.URGENT) < places
        || (taken == 0 && nanoClock.getAsLong() - job.queuedAt > QUICK_LIMIT.toNanos());
  }

  private long placesTaken(Lane lane) {
    return running.stream().filter(job -> job.lane == lane && !job.isOverrunning()).count();
  }

  /** One piece of work, which its stream thread polls. */
  public final class Job<T> {
    private final Lane lane;
    private final FutureTask<T> task;
    private final long queuedAt = nanoClock.getAsLong();
    private volatile boolean started;
    private volatile LongSupplier nanosSpent = () -> 0;
    private volatile LongSupplier cpuNanosSpent = () -> 0;

    private Job(Lane lane, Callable<T> work) {
      this.lane = lane;
      this.task = new FutureTask<>(() -> measured(work));
    }

    public boolean hasStarted() {
      return started;
    }

    public boolean isDone() {
      return task.isDone() && !closed;
    }

    Lane lane() {
      return lane;
    }

    boolean isCancelled() {
      return task.isCancelled();
    }

    private boolean isOverrunning() {
      return lane.isQuick() && isCostly();
    }

    /** The result of a job that is done and was not cancelled. */
    public T result() throws ExecutionException {
      try {
        return task.get();
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }

    /** How long it has run, without its time in the queue. */
    public Duration spent() {
      return Duration.ofNanos(nanosSpent.getAsLong());
    }

    public boolean isCostly() {
      return spent().compareTo(QUICK_LIMIT) > 0 || cpuNanosSpent.getAsLong() > COSTLY_CPU.toNanos();
    }

    public void cancel() {
      synchronized (SolverPool.this) {
        queue(lane).remove(this);
      }
      task.cancel(true);
    }

    @SuppressWarnings("deprecation") // Thread.threadId() needs Java 19.
    private T measured(Callable<T> work) throws Exception {
      long thread = Thread.currentThread().getId();
      long cpuBefore = THREADS.getThreadCpuTime(thread);
      cpuNanosSpent = () -> THREADS.getThreadCpuTime(thread) - cpuBefore;
      try {
        return work.call();
      } finally {
        long spent = nanosSpent.getAsLong();
        long cpuSpent = cpuNanosSpent.getAsLong();
        nanosSpent = () -> spent;
        cpuNanosSpent = () -> cpuSpent;
      }
    }

    private void start() {
      started = true;
      long start = nanoClock.getAsLong();
      nanosSpent = () -> nanoClock.getAsLong() - start;
      threads.execute(
          () -> {
            SolverThread.setLearning(lane == Lane.LEARNING);
            task.run();
            synchronized (SolverPool.this) {
              running.remove(this);
              dispatch();
            }
          });
    }
  }
}
