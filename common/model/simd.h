#pragma once

// Compiles a function twice, for AVX2 with FMA and for any x86-64; the loader picks one. What it calls is
// inlined, so as to be compiled both ways too. ThreadSanitizer cannot start a program that has such clones.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define PATHLOOM_KERNEL [[gnu::target_clones("arch=x86-64-v3", "default"), gnu::flatten]]
#else
#define PATHLOOM_KERNEL
#endif
