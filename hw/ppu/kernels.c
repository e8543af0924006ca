#include "hw/ppu/kernels.h"

const Kernels *kernels_get(KernelSet set) {
#ifdef __x86_64__
  bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  bool avx512 = avx2 && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi");
  if (set == KERNELS_AVX512 && avx512) return &kernels_avx512;
  if (set == KERNELS_AVX2 && avx2) return &kernels_avx2;
#endif
  return set == KERNELS_PORTABLE ? &kernels_portable : NULL;
}

const Kernels *kernels_best(void) {
  KernelSet set = KERNEL_SET_COUNT - 1;
  while (!kernels_get(set)) set--;
  return kernels_get(set);
}
