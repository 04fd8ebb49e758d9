// Vectors of floats, with the operations for which GCC does not find the one instruction by itself.
#pragma once

#include <immintrin.h>

#include "vectors.h"

constexpr int kFloatLanes = 2 * kLanes;

using Floats = float __attribute__((vector_size(kBytes)));
using Halves = uint32_t __attribute__((vector_size(kBytes)));
using Integers = int32_t __attribute__((vector_size(kBytes)));

// The controls of a shuffle that takes the low or the high half of each word of two vectors.
constexpr int kLowHalves = 0b10'00'10'00, kHighHalves = 0b11'01'11'01;

#ifdef __AVX512DQ__

template <int kControl>
Halves Shuffle(Words a, Words b) { return Halves(_mm512_shuffle_ps(Floats(a), Floats(b), kControl)); }

// The forms with a mask of all lanes make the same instructions. GCC 12 gives a false warning for those with no mask.
constexpr __mmask16 kAllLanes = 0xffff;

inline Floats Min(Floats a, Floats b) { return _mm512_maskz_min_ps(kAllLanes, a, b); }

inline Floats Max(Floats a, Floats b) { return _mm512_maskz_max_ps(kAllLanes, a, b); }

inline Floats Sqrt(Floats a) { return _mm512_maskz_sqrt_ps(kAllLanes, a); }

// The smaller of a and |b|, where a is not negative.
inline Floats MinAbs(Floats a, Floats b) { return _mm512_range_ps(a, b, 0b10'10); }

inline Floats SelectByBit30(Halves bits, Floats set, Floats clear) {
  return _mm512_mask_blend_ps(_mm512_test_epi32_mask(__m512i(bits), _mm512_set1_epi32(1 << 30)), clear, set);
}

// A word whose bit n is the top bit of lane n.
inline unsigned Signs(Integers lanes) { return _mm512_movepi32_mask(__m512i(lanes)); }

#else

template <int kControl>
Halves Shuffle(Words a, Words b) { return Halves(_mm256_shuffle_ps(Floats(a), Floats(b), kControl)); }

inline Floats Min(Floats a, Floats b) { return _mm256_min_ps(a, b); }

inline Floats Max(Floats a, Floats b) { return _mm256_max_ps(a, b); }

inline Floats Sqrt(Floats a) { return _mm256_sqrt_ps(a); }

inline Floats MinAbs(Floats a, Floats b) { return Min(a, Floats(Halves(b) & 0x7fffffff)); }

inline Floats SelectByBit30(Halves bits, Floats set, Floats clear) { return _mm256_blendv_ps(clear, set, Floats(bits + bits)); }

inline unsigned Signs(Integers lanes) { return _mm256_movemask_ps(Floats(lanes)); }

#endif
