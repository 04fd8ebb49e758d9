namespace FastFade;

/// <summary>
/// For each path, log v and the change to its next step's noise: a shift of the mean, and a symmetric matrix to add to the
/// covariance. The step with no variance would have the gradient and the Hessian of log v there, in units of the noise.
/// </summary>
internal sealed class Steering(int capacity)
{
    public AlignedBuffer LogValue { get; } = new(capacity);

    public AlignedBuffer FirstShift { get; } = new(capacity);

    public AlignedBuffer SecondShift { get; } = new(capacity);

    public AlignedBuffer FirstBend { get; } = new(capacity);

    public AlignedBuffer CrossBend { get; } = new(capacity);

    public AlignedBuffer SecondBend { get; } = new(capacity);

    /// <summary>The floor of the changed covariance's eigenvalues.</summary>
    public AlignedBuffer LeastVariance { get; } = new(capacity);

    /// <summary>Gives one path's two noises independent laws.</summary>
    public void Set(int path, (double Mean, double Deviation) first, (double Mean, double Deviation) second, double leastVariance)
    {
        (FirstShift.Span[path], FirstBend.Span[path]) = (first.Mean, (first.Deviation * first.Deviation) - 1);
        (SecondShift.Span[path], SecondBend.Span[path]) = (second.Mean, (second.Deviation * second.Deviation) - 1);
        (CrossBend.Span[path], LeastVariance.Span[path]) = (0, leastVariance);
    }
}
