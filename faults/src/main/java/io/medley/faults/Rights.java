package io.medley.faults;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/** The ACLs that the manual lists, and whether they are exactly what the instances asked for. */
record Rights(List<AclBinding> granted) {
  static final String USER = "medley";

  // A row such as: | Topic | `medley.*` | Read, Write | what for |
  private static final Pattern ROW =
      Pattern.compile(
          "\\| (Topic|Group|TransactionalId|Cluster) \\| `([^`*]+)(\\*?)` \\| ([^|]+) \\|.*");

  static Rights listedIn(Path manual) throws IOException {
    List<AclBinding> granted = new ArrayList<>();
    for (String line : Files.readAllLines(manual)) {
      Matcher row = ROW.matcher(line);
      if (row.matches()) {
        PatternType match = row.group(3).isEmpty() ? PatternType.LITERAL : PatternType.PREFIXED;
        ResourceType type = ResourceType.fromString(constant(row.group(1)));
        for (String operation : row.group(4).split(", ", -1)) {
          AccessControlEntry entry =
              new AccessControlEntry(
                  "User:" + USER,
                  "*",
                  AclOperation.fromString(constant(operation)),
                  AclPermissionType.ALLOW);
          granted.add(new AclBinding(new ResourcePattern(type, row.group(2), match), entry));
        }
      }
    }
    if (granted.isEmpty() || granted.stream().anyMatch(AclBinding::isUnknown)) {
      throw new IOException(manual + " has no table of rights, or one with an unknown operation");
    }
    return new Rights(granted);
  }

  /**
   * Each request that was denied, and each right that was never used.
   *
   * @param audit the lines of {@link AuditingAuthorizer}
   */
  List<String> mismatches(List<String> audit) {
    List<String> found = new ArrayList<>();
    audit.stream().filter(line -> line.startsWith("DENIED")).distinct().forEach(found::add);
    for (AclBinding right : granted) {
      ResourcePattern resource = right.pattern();
      AclOperation operation = right.entry().operation();
      String use =
          "ALLOWED %s %s %s".formatted(operation, resource.resourceType(), resource.name());
      boolean prefix = resource.patternType() == PatternType.PREFIXED;
      if (audit.stream().noneMatch(line -> prefix ? line.startsWith(use) : line.equals(use))) {
        found.add(use.replace("ALLOWED", "UNUSED"));
      }
    }
    return found;
  }

  /** Kafka's tools write DescribeConfigs where its classes write DESCRIBE_CONFIGS. */
  private static String constant(String name) {
    return name.replaceAll("(?<=[a-z])(?=[A-Z])", "_");
  }
}
