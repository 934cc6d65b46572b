package io.medley.solvers.similarity;

/** Chooses the kernel, once. */
final class Kernels {
  static final Kernel BEST = choose();

  private Kernels() {}

  private static Kernel choose() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()) {
      // The class is not loaded before this line, so the module is needed only here.
      return VectorKernel.create();
    }
    System.getLogger(Kernels.class.getName())
        .log(
            System.Logger.Level.WARNING,
            "Medley is using its scalar kernel, which is several times slower; start Java with"
                + " --add-modules jdk.incubator.vector");
    return new ScalarKernel();
  }
}
