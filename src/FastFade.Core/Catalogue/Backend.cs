namespace FastFade;

/// <summary>The vector width that kernels run on. It changes the speed and never the result.</summary>
public enum Backend
{
    /// <summary>The widest vectors that the runtime accelerates on this CPU.</summary>
    Auto,

    /// <summary>One value at a time, on any CPU.</summary>
    Scalar,

    /// <summary>128-bit vectors: SSE or Arm NEON.</summary>
    V128,

    /// <summary>256-bit vectors: AVX2.</summary>
    V256,

    /// <summary>512-bit vectors: AVX-512.</summary>
    V512,
}
