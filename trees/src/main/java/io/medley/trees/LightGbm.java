package io.medley.trees;

import static com.microsoft.ml.lightgbm.lightgbmlibConstants.C_API_DTYPE_FLOAT32;

import com.microsoft.ml.lightgbm.SWIGTYPE_p_double;
import com.microsoft.ml.lightgbm.SWIGTYPE_p_float;
import com.microsoft.ml.lightgbm.SWIGTYPE_p_int;
import com.microsoft.ml.lightgbm.SWIGTYPE_p_long_long;
import com.microsoft.ml.lightgbm.SWIGTYPE_p_p_void;
import com.microsoft.ml.lightgbm.SWIGTYPE_p_void;
import com.microsoft.ml.lightgbm.lightgbmlib;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.model.Forest;
import io.medley.solvers.personal.training.TreeLearner;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Boosts trees with LightGBM, on the calling thread. */
@Internal
public final class LightGbm implements TreeLearner {
  private static final int TREES = 40;

  /** LightGBM opens sockets only to learn on several machines, which {@code serial} rules out. */
  private static final String PARAMETERS =
      "objective=none tree_learner=serial num_threads=1 deterministic=true force_col_wise=true"
          + " seed=1 verbosity=-1 use_missing=false max_bin=63 bin_construct_sample_cnt=50000"
          + " learning_rate=0.2 num_leaves=12 min_data_in_leaf=50 lambda_l2=20"
          + " feature_fraction=0.4 max_depth="
          + Forest.Tree.DEPTH;

  private static final int TEXT_BYTES = 1 << 18;

  /** For {@link java.util.ServiceLoader}. */
  public LightGbm() {}

  @Override
  public List<Forest.Tree> fit(float[] rows, boolean[] rising, Loss loss) {
    if (rows.length == 0 || !NativeLibrary.LOADED) {
      return List.of();
    }
    String parameters =
        IntStream.range(0, rising.length)
            .mapToObj(column -> rising[column] ? "1" : "0")
            .collect(Collectors.joining(",", PARAMETERS + " monotone_constraints=", ""));
    try (Allocations memory = new Allocations()) {
      int count = rows.length / rising.length;
      SWIGTYPE_p_float values = memory.floats(rows.length);
      copy(rows, values);
      SWIGTYPE_p_p_void handle = memory.add(lightgbmlib.new_voidpp(), lightgbmlib::delete_voidpp);
      check(
          lightgbmlib.LGBM_DatasetCreateFromMat(
              lightgbmlib.float_to_voidp_ptr(values),
              C_API_DTYPE_FLOAT32,
              count,
              rising.length,
              1,
              parameters,
              null,
              handle));
      SWIGTYPE_p_void data =
          memory.add(lightgbmlib.voidpp_value(handle), lightgbmlib::LGBM_DatasetFree);
      check(lightgbmlib.LGBM_BoosterCreate(data, parameters, handle));
      SWIGTYPE_p_void booster =
          memory.add(lightgbmlib.voidpp_value(handle), lightgbmlib::LGBM_BoosterFree);
      return TreeText.parse(boost(booster, count, loss, memory));
    }
  }

  /** Returns the trees in LightGBM's text format. */
  private static String boost(SWIGTYPE_p_void booster, int count, Loss loss, Allocations memory) {
    double[] predictions = new double[count];
    float[] slopes = new float[count];
    float[] curvatures = new float[count];
    SWIGTYPE_p_double nativePredictions =
        memory.add(lightgbmlib.new_doubleArray(count), lightgbmlib::delete_doubleArray);
    SWIGTYPE_p_float nativeSlopes = memory.floats(count);
    SWIGTYPE_p_float nativeCurvatures = memory.floats(count);
    SWIGTYPE_p_int finished = memory.add(lightgbmlib.new_intp(), lightgbmlib::delete_intp);
    SWIGTYPE_p_long_long length =
        memory.add(lightgbmlib.new_int64_tp(), lightgbmlib::delete_int64_tp);
    for (int tree = 0; tree < TREES; tree++) {
      loss.derivatives(predictions, slopes, curvatures);
      copy(slopes, nativeSlopes);
      copy(curvatures, nativeCurvatures);
      check(
          lightgbmlib.LGBM_BoosterUpdateOneIterCustom(
              booster, nativeSlopes, nativeCurvatures, finished));
      check(lightgbmlib.LGBM_BoosterGetPredict(booster, 0, length, nativePredictions));
      Arrays.setAll(predictions, row -> lightgbmlib.doubleArray_getitem(nativePredictions, row));
    }
    return lightgbmlib.LGBM_BoosterSaveModelToStringSWIG(booster, 0, -1, 0, TEXT_BYTES, length);
  }

  private static void copy(float[] from, SWIGTYPE_p_float to) {
    for (int i = 0; i < from.length; i++) {
      lightgbmlib.floatArray_setitem(to, i, from[i]);
    }
  }

  private static void check(int status) {
    if (status != 0) {
      throw new IllegalStateException("LightGBM failed: " + lightgbmlib.LGBM_GetLastError());
    }
  }

  /** Native memory, which is freed in the reverse of the order in which it was taken. */
  private static final class Allocations implements AutoCloseable {
    private final Deque<Runnable> frees = new ArrayDeque<>();

    <T> T add(T pointer, Consumer<T> free) {
      frees.push(() -> free.accept(pointer));
      return pointer;
    }

    SWIGTYPE_p_float floats(int count) {
      return add(lightgbmlib.new_floatArray(count), lightgbmlib::delete_floatArray);
    }

    @Override
    public void close() {
      frees.forEach(Runnable::run);
    }
  }
}
