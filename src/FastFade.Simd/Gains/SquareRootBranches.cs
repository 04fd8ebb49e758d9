using FastFade.Core.Dynamics;
using FastFade.Core.Laws;
using FastFade.Core.Shadowing;
using FastFade.Core.Special;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Gains;

/// <summary>
/// A stationary window of independent Nakagami branches of any m above ½, as a smooth function of normals. No member allocates.
/// </summary>
/// <remarks>
/// The exact step of a power R is (ρ·√R + σ·Z)² + σ²·χ², where χ² has 2m − 1 degrees of freedom. Plain paths draw that by
/// rejection. Here it is the quantile of a second normal, so that a small move of the normals is a small move of the path.
/// </remarks>
internal sealed class SquareRootBranches : IPresetBranches
{
    private readonly GammaMean quantiles;
    private readonly Backend backend;
    private readonly LinearStep entry, step;

    /// <param name="power">One branch's process.</param>
    /// <param name="quantiles">What <see cref="QuantilesOf"/> gave for it.</param>
    /// <param name="branches">The branches.</param>
    /// <param name="period">The time between two samples.</param>
    /// <param name="samples">The samples of the window, which is one chunk.</param>
    /// <param name="backend">The vector width.</param>
    public SquareRootBranches(
        SquareRootProcess power, GammaMean quantiles, int branches, double period, int samples, Backend backend)
    {
        this.quantiles = quantiles;
        this.backend = backend;
        Branches = branches;
        ChunkSamples = samples;
        entry = power.Entry(Start.Stationary);
        step = power.Part.Transition(period);
        Random = new(Paths, backend);
        Presets = new(2 * branches * samples * Paths);
    }

    public int Branches { get; }

    public int Paths => LinkBlock.UsualPaths;

    public int ChunkSamples { get; }

    /// <summary>For each branch, the Z of all its samples and then the normals of their χ².</summary>
    public AlignedBuffer Presets { get; }

    public RandomStreams Random { get; }

    /// <summary>The law of χ² over its mean. Threads can share its table.</summary>
    public static GammaMean QuantilesOf(SquareRootProcess power) => new(power.M - 0.5);

    public void Reset(ulong seed, PathSet firstPath) => Random.Seed(seed, firstPath, Paths);

    // The window is one chunk, which is made afresh from the presets.
    public void Restart()
    {
    }

    public void Advance()
    {
    }

    [MethodImpl(Backends.HotLoop)]
    public void WritePower(int branch, AlignedBuffer powers)
    {
        AlignedBuffer normals = Presets.Slice(2 * branch * powers.Length, powers.Length);
        quantiles.Write(Presets.Slice(((2 * branch) + 1) * powers.Length, powers.Length).Span, powers.Span);
        backend.Run(new Exponentials(powers, Portable.NepersPerDecibel, value: 2 * quantiles.Shape, powers));
        backend.Run(new Stepping(this, normals, powers));
    }

    /// <summary>Turns each sample's χ² into its power.</summary>
    private readonly struct Stepping(SquareRootBranches owner, AlignedBuffer normals, AlignedBuffer powers) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> power = powers.As<V>(powers.Length);
            Span<V> normal = normals.As<V>(powers.Length);
            int perRow = owner.Paths / V.Count;
            for (int at = 0; at < perRow; at++)
            {
                power[at] = V.Fma(normal[at], normal[at], power[at]) * owner.entry.Variance;
            }

            V decay = owner.step.Decay, deviation = owner.step.Deviation, variance = owner.step.Variance;
            for (int at = perRow; at < power.Length; at++)
            {
                V leading = V.Fma(decay, V.Sqrt(power[at - perRow]), deviation * normal[at]);
                power[at] = V.Fma(leading, leading, variance * power[at]);
            }
        }
    }
}
