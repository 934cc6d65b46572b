package io.medley.app.process;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class NativeHeapTrimmerTest {
  @Test
  @EnabledOnOs(OS.LINUX)
  void theJvmKnowsTheCommand() {
    assertThat(NativeHeapTrimmer.trim()).isTrue();
  }
}
