using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;
using FastFade.Simd.Tallies;

namespace FastFade.Estimators.RareEvents.Subsets;

/// <summary>
/// Markov chains on the normals of a window, which stay among the windows that are in the event at some higher threshold. One
/// thread owns them, and no member allocates.
/// </summary>
/// <remarks>
/// A move is ξ → √(1 − s²)·ξ + s·η, which keeps the normals' law, and it is undone where it leaves the event. Every state of
/// every chain counts, as in Au and Beck (2001).
/// </remarks>
internal sealed class SubsetChains
{
    public const int Chains = LinkBlock.UsualPaths;

    private readonly int samples, needed, stateLength;
    private readonly Backend backend;
    private readonly IMappedPaths paths;
    private readonly FadeCounter own, next;
    private readonly AlignedBuffer history, seeds;

    /// <summary>For each state, whether it is in the event at the next level too.</summary>
    private readonly bool[] passes;

    public SubsetChains(IMappedPaths paths, int samples, int needed, FadeQuantity quantity, int length, Backend backend)
    {
        Length = length;
        passes = new bool[States];
        this.samples = samples;
        this.needed = needed;
        this.backend = backend;
        this.paths = paths;
        own = new(quantity, Chains, backend);
        next = new(quantity, Chains, backend);
        stateLength = paths.Normals;
        history = new(Length * stateLength);
        seeds = new(stateLength);
    }

    /// <summary>The states of each chain at one level.</summary>
    public int Length { get; }

    public int States => Chains * Length;

    /// <summary>The share of all states that are in the event at the next level.</summary>
    public double PassingShare => (double)passes.AsSpan().Count(true) / States;

    /// <summary>Takes a seed, and draws the chains' first states from the plain law.</summary>
    public void Reset(ulong seed)
    {
        paths.Reset(seed, firstPath: 0);
        paths.Random.DrawRows(State(0));
    }

    /// <summary>Finds which of some first states are in the event at a level, which is a threshold on the power.</summary>
    public void Test(int states, double level, CancellationToken cancellation)
    {
        for (int index = 0; index < states; index++)
        {
            Count(index, level, level, cancellation);
            for (int chain = 0; chain < Chains; chain++)
            {
                passes[(chain * Length) + index] = next.Counts.Span[chain] >= needed;
            }
        }
    }

    /// <summary>Makes one state of each chain from the one before, and gives the share of the moves that were kept.</summary>
    [MethodImpl(Backends.HotLoop)]
    public double Move(int index, double step, double level, double nextLevel, CancellationToken cancellation)
    {
        AlignedBuffer before = State(index - 1);
        AlignedBuffer proposed = State(index);
        paths.Random.DrawRows(proposed);
        backend.Run(new Proposing(before, proposed, step));
        Count(index, level, nextLevel, cancellation);
        backend.Run(new Undoing(before, proposed, own.Counts, needed));
        int kept = 0;
        for (int chain = 0; chain < Chains; chain++)
        {
            int at = (chain * Length) + index;
            bool isKept = own.Counts.Span[chain] >= needed;
            passes[at] = isKept ? next.Counts.Span[chain] >= needed : passes[at - 1];
            kept += isKept ? 1 : 0;
        }

        return (double)kept / Chains;
    }

    /// <summary>Starts each chain again from one of the passing states, picked at even steps from a uniform offset.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Reseed(double uniform)
    {
        double spacing = PassingShare * Length;
        int seen = 0;
        int chain = 0;
        for (int at = 0; at < States; at++)
        {
            seen += passes[at] ? 1 : 0;
            for (; chain < Chains && (chain + uniform) * spacing < seen; chain++)
            {
                Span<double> parent = State(at % Length).Span[(at / Length)..];
                Span<double> child = seeds.Span[chain..];
                for (int row = 0; row < stateLength; row += Chains)
                {
                    child[row] = parent[row];
                }
            }
        }

        seeds.Span.CopyTo(State(0).Span);
    }

    /// <summary>The paths of one state of each chain, at time 0.</summary>
    [MethodImpl(Backends.HotLoop)]
    public ILevelPaths Load(int index)
    {
        paths.Load(State(index).Span);
        return paths;
    }

    private AlignedBuffer State(int index) => history.Slice(index * stateLength, stateLength);

    [MethodImpl(Backends.HotLoop)]
    private void Count(int index, double level, double nextLevel, CancellationToken cancellation)
    {
        Load(index);
        paths.WriteThresholds(level, own.Thresholds);
        paths.WriteThresholds(nextLevel, next.Thresholds);
        FadeCounter.Count(paths, samples, cancellation, own, next);
    }

    /// <summary>Turns fresh normals into a move from the state before.</summary>
    private readonly struct Proposing(AlignedBuffer before, AlignedBuffer proposed, double step) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> from = before.As<V>(before.Length);
            Span<V> to = proposed.As<V>(before.Length)[..from.Length];
            V memory = Math.Sqrt((1 - step) * (1 + step));
            V novelty = step;
            for (int n = 0; n < from.Length; n++)
            {
                to[n] = V.Fma(novelty, to[n], memory * from[n]);
            }
        }
    }

    private readonly struct Undoing(AlignedBuffer before, AlignedBuffer proposed, AlignedBuffer counts, double needed) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> count = counts.As<V>(Chains);
            Span<V> from = before.As<V>(before.Length);
            Span<V> to = proposed.As<V>(before.Length);
            for (int lane = 0; lane < count.Length; lane++)
            {
                V hasLeft = V.Less(count[lane], needed);
                for (int at = lane; at < from.Length; at += count.Length)
                {
                    to[at] = V.Select(hasLeft, from[at], to[at]);
                }
            }
        }
    }
}
