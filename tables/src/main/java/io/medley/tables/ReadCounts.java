package io.medley.tables;

import java.util.List;

/**
 * What one pass over a source found.
 *
 * @param count the records handed on
 * @param skipped the bad rows or images passed over
 * @param warnings what the user should hear of, safe to print
 */
public record ReadCounts(long count, long skipped, List<String> warnings) {}
