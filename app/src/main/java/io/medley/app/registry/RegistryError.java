package io.medley.app.registry;

/** A refusal, with the error code that Confluent's registry gives for it. */
final class RegistryError extends RuntimeException {
  static final int SUBJECT_NOT_FOUND = 40401;
  static final int VERSION_NOT_FOUND = 40402;
  static final int SCHEMA_NOT_FOUND = 40403;
  static final int SUBJECT_NOT_SOFT_DELETED = 40405;
  static final int VERSION_NOT_SOFT_DELETED = 40407;
  static final int LEVEL_NOT_CONFIGURED = 40408;
  static final int INCOMPATIBLE = 409;
  static final int INVALID_SCHEMA = 42201;
  static final int INVALID_VERSION = 42202;
  static final int INVALID_LEVEL = 42203;
  static final int INVALID_SUBJECT = 42208;
  static final int STORE_FAILED = 50001;

  private final int code;

  RegistryError(int code, String message) {
    super(message);
    this.code = code;
  }

  int code() {
    return code;
  }

  /** A five-digit code starts with its HTTP status. */
  int status() {
    return code < 1000 ? code : code / 100;
  }
}
