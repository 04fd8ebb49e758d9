using FastFade.Core.Checks;
using FastFade.Core.Laws;

namespace FastFade.Simd.Paths;

/// <summary>A problem's equation under one scheme: the constants and kernels that move paths. Threads can share it.</summary>
internal abstract class Stepper
{
    /// <summary>Euler's scheme needs rate × Δt below 2. The margin also refuses a 2 that was rounded down.</summary>
    private const double MaxStableProduct = 2 - 1e-12;

    /// <summary>The arrays that a block needs for it.</summary>
    public abstract PathShape Shape { get; }

    /// <summary>Whether a step that would take the power below 0 ends at 0, which lies in every fade.</summary>
    public virtual bool ClampsAtZero => false;

    /// <summary>Whether the state is (I, Q). Otherwise it is the power.</summary>
    public abstract bool HasComponents { get; }

    /// <summary>The standard normals that drive one step of one path, or 0 where a step needs other noise too.</summary>
    public abstract int NormalsPerStep { get; }

    /// <summary>The shape of a step's second noise where that is a gamma variate. Null where it is a normal, or unused.</summary>
    public virtual double? GammaShape => null;

    /// <summary>The same for sample 0.</summary>
    public virtual double? EntryGammaShape => GammaShape;

    /// <summary>
    /// A step's response to each of its two noises, as the step of a Gaussian component. For the power these are the radial and
    /// the tangential component, and a deviation of 0 marks a noise that is unused.
    /// </summary>
    public abstract (LinearStep First, LinearStep Second) Response { get; }

    /// <summary>Refuses a step so long that Euler's scheme grows without bound.</summary>
    public static void RequireStable(Scheme scheme, double rate, double samplePeriod, string product) =>
        Require.That(
            scheme == Scheme.Exact || rate * samplePeriod < MaxStableProduct,
            nameof(scheme),
            $"The {scheme} scheme is stable only for {product} below 2, and here it is {Require.Show(rate * samplePeriod)}. "
            + "Use more steps, or the exact scheme with no projection.");

    /// <summary>Fills the noise of sample 0, in a block that was just reset.</summary>
    public abstract void DrawEntry(PathBlock block);

    /// <summary>Puts every path at sample 0 by that noise, and counts the sample.</summary>
    public abstract void MoveEntry(PathBlock block);

    /// <summary>Fills the block's noise for the step that leaves <paramref name="sample"/>.</summary>
    public abstract void Draw(PathBlock block, int sample);

    /// <summary>Moves every path on from <paramref name="sample"/> by the block's noise, and counts the new sample.</summary>
    public abstract void Move(PathBlock block, int sample);

    /// <summary>Takes a block from sample 0 through some steps. Only its counts of faded samples are of use afterwards.</summary>
    public virtual void CountFades(PathBlock block, int steps)
    {
        for (int sample = 0; sample < steps; sample++)
        {
            Advance(block, sample);
        }
    }

    /// <summary>The same, but it leaves the most faded samples in a row in place of the counts.</summary>
    public virtual void CountLongest(PathBlock block, int steps) => RunLengths.Count(block, this, steps);

    /// <summary>Scales each path's value by its response to the first noise over the nominal one, where those differ.</summary>
    public virtual void ScaleByResponse(PathBlock block, int sample, Span<double> values)
    {
    }

    public void Enter(PathBlock block)
    {
        DrawEntry(block);
        MoveEntry(block);
    }

    [MethodImpl(AggressiveInlining)]
    public void Advance(PathBlock block, int sample)
    {
        Draw(block, sample);
        Move(block, sample);
    }
}
