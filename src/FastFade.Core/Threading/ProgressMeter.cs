namespace FastFade.Core.Threading;

/// <summary>A caller's progress sink and cancellation token. Reports never go back, overlap, or come too often.</summary>
internal sealed class ProgressMeter(IProgress<double>? progress, CancellationToken cancellation)
{
    /// <summary>So a run reports at most 500 times, which is finer than any progress bar.</summary>
    private const double MinRise = 0.002;

    private readonly Lock gate = new();
    private readonly double minRise = progress is IUnthrottledProgress ? 0 : MinRise;
    private double reported;

    /// <summary>A meter that tells nobody and is never cancelled.</summary>
    public static ProgressMeter None { get; } = new(null, CancellationToken.None);

    public CancellationToken Cancellation => cancellation;

    /// <summary>Reports the share of the work that is done. Only <see cref="Finish"/> reports 1.</summary>
    public void Report(double share)
    {
        if (progress is null)
        {
            return;
        }

        lock (gate)
        {
            if (share > reported + minRise && share < 1)
            {
                reported = share;
                progress.Report(share);
            }
        }
    }

    /// <summary>The meter of one of some equal parts of the work.</summary>
    public ProgressMeter Part(int index, int parts) => Within((double)index / parts, 1.0 / parts);

    /// <summary>The meter of one of some parts whose number is not known. Each gets a sixth of what is left.</summary>
    public ProgressMeter OfUnknownMany(int index)
    {
        double left = Math.Pow(5.0 / 6, index);
        return Within(1 - left, left / 6);
    }

    /// <summary>The meter of the share of the work that follows the share <paramref name="before"/>.</summary>
    public ProgressMeter Within(double before, double share) =>
        progress is null ? this : new(new Share(this, before, share), cancellation);

    public void Finish() => progress?.Report(1);

    private sealed class Share(ProgressMeter whole, double before, double share) : IUnthrottledProgress
    {
        public void Report(double value) => whole.Report(before + (value * share));
    }
}
