namespace FastFade.Pde.Exact;

/// <summary>A channel's step from one sample to the next, as an operator on values at quadrature nodes.</summary>
/// <remarks>Threads can share a chain. The nodes inside the disc X &lt; γ come first.</remarks>
internal abstract class Chain
{
    public abstract int Rows { get; }

    public abstract int DiscRows { get; }

    public abstract int ScratchRows { get; }

    /// <summary>Whether the other nodes cover the disc too, so that the disc's rows hold only a correction to them.</summary>
    public abstract bool OverlapsDisc { get; }

    /// <summary>One row: the expectation over the first sample that is random.</summary>
    public abstract BandMatrix Entry { get; }

    /// <summary>Replaces each value by its expectation one sample later.</summary>
    /// <param name="backend">The vector width.</param>
    /// <param name="values">One row for each node.</param>
    /// <param name="scratch">Room for <see cref="ScratchRows"/>.</param>
    /// <param name="isApproaching">Whether to allow the unusually long steps that take a fixed start to the disc.</param>
    public abstract void Step(Backend backend, Span<CountRow> values, Span<CountRow> scratch, bool isApproaching);
}
