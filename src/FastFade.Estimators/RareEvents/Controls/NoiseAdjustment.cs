using FastFade.Pde.Lattices;
using FastFade.Simd.Lanes;

namespace FastFade.Estimators.RareEvents.Controls;

/// <summary>
/// For each path, log v and the change to its next step's noise: a shift of the mean, and a symmetric matrix to add to the
/// covariance. For the estimator with no variance these are the gradient and the Hessian of log v, in units of the noise.
/// </summary>
internal sealed class NoiseAdjustment(int capacity)
{
    /// <summary>A lookup takes 208 bytes, so these take 26 KB.</summary>
    private const int LookupsInCache = 128;

    public AlignedBuffer LogValue { get; } = new(capacity);

    public AlignedBuffer FirstShift { get; } = new(capacity);

    public AlignedBuffer SecondShift { get; } = new(capacity);

    public AlignedBuffer FirstVarianceChange { get; } = new(capacity);

    public AlignedBuffer CovarianceChange { get; } = new(capacity);

    public AlignedBuffer SecondVarianceChange { get; } = new(capacity);

    /// <summary>All that belongs to a path, and so follows it through resampling.</summary>
    public IEnumerable<AlignedBuffer> Buffers =>
        [LogValue, FirstShift, SecondShift, FirstVarianceChange, CovarianceChange, SecondVarianceChange];

    /// <summary>Room for as many paths' lookups in a guide as stay in the first-level cache.</summary>
    public AlignedBuffer Lookups { get; } = new(LookupsInCache * Unsafe.SizeOf<GuideLookup<ScalarLane>>() / sizeof(double));

    /// <summary>The floor of the changed covariance's eigenvalues.</summary>
    public double MinVariance { get; set; }

    /// <summary>Leaves one path's noise as it is drawn.</summary>
    public void Release(int path)
    {
        FirstShift.Span[path] = 0;
        SecondShift.Span[path] = 0;
        FirstVarianceChange.Span[path] = 0;
        CovarianceChange.Span[path] = 0;
        SecondVarianceChange.Span[path] = 0;
    }
}
