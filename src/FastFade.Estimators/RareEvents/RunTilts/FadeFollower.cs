using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;
using FastFade.Simd.Matrices;
using FastFade.Simd.Random;
using FastFade.Simd.Receivers;

namespace FastFade.Estimators.RareEvents.RunTilts;

/// <summary>Follows some of a batch's fades past their end, to see how long the next such fade takes to come.</summary>
/// <remarks>
/// Most of an estimate's variance is in the run, and most of a window's cost is after it. So each lane keeps just one of the
/// fades that it has seen end, picked in proportion to its weight, and that one stands for them all. No member allocates.
/// </remarks>
internal sealed class FadeFollower
{
    private const int Paths = TiltedRuns.Paths;

    private readonly FadeRun run;
    private readonly TiledMatrix[] conditionings;
    private readonly int samples;
    private readonly Backend backend;
    private readonly LinkBlock block;
    private readonly LinkPaths windows;
    private readonly AlignedBuffer kept, given;
    private readonly AlignedBuffer levels = new(Paths);
    private readonly AlignedBuffer runs = new(Paths);
    private readonly AlignedBuffer waiting = new(Paths);
    private readonly AlignedBuffer places = new(Paths);
    private readonly Stretch[] stretches = new Stretch[Paths];
    private readonly double[] weights = new double[Paths];

    private ulong key, draws;

    /// <param name="run">A run at the start of a window's paths.</param>
    /// <param name="conditionings">The <see cref="RunBasis.Conditioning"/> of its first group, and of any that differs.</param>
    /// <param name="samples">The samples of the window.</param>
    /// <param name="source">The workspace whose fades it follows.</param>
    /// <param name="backend">The vector width.</param>
    public FadeFollower(FadeRun run, TiledMatrix[] conditionings, int samples, TiltedRuns source, Backend backend)
    {
        this.run = run;
        this.conditionings = conditionings;
        this.samples = samples;
        this.backend = backend;
        block = new(run.Sources, Paths, backend, presetRows: run.BasisOf(0).Normals);
        windows = new(run.Link.Link, block, backend);
        kept = new(source.Coordinates.Length);
        given = new(conditionings.Max(matrix => matrix.Columns) * Paths);
    }

    /// <summary>Forgets all fades, and takes a seed of its own.</summary>
    public void Reset(ulong seed)
    {
        key = seed;
        draws = 0;
        Array.Clear(weights);
        levels.Span.Clear();
    }

    /// <summary>Tells it of a path's fade, which ends where its first coordinate is in a stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(TiltedRuns source, int path, Stretch stretch, double weight, double level)
    {
        weights[path] += weight;
        if (weight > 0 && SplitMix.Uniform(key, draws++) * weights[path] < weight)
        {
            stretches[path] = stretch;
            levels.Span[path] = level;
            Span<double> own = kept.Span;
            Span<double> offered = source.Coordinates.Span;
            for (int at = path; at < own.Length; at += Paths)
            {
                own[at] = offered[at];
            }
        }
    }

    /// <summary>
    /// The sum over the fades of each one's weight times the number of places in the window at which it would be the last long
    /// one.
    /// </summary>
    [MethodImpl(Backends.HotLoop)]
    public double Follow(CancellationToken cancellation)
    {
        Condition();
        runs.Span.Clear();
        waiting.Span.Fill(1);
        places.Span.Fill(1);
        for (int done = 0; done < samples && waiting.Span.Contains(1); done += block.ChunkSamples)
        {
            cancellation.ThrowIfCancellationRequested();
            AlignedBuffer powers = windows.NextLevels();
            int from = Math.Clamp(run.Faded + 1 - done, 0, block.ChunkSamples);
            int to = Math.Clamp(samples - done, from, block.ChunkSamples);
            backend.Run(new Waiting(this, powers.Slice(from * Paths, (to - from) * Paths)));
        }

        return Cholesky.Dot(weights, places.Span);
    }

    /// <summary>Starts paths whose runs are those that were kept, and whose other normals are fresh.</summary>
    private void Condition()
    {
        for (int path = 0; path < Paths; path++)
        {
            kept.Span[path] = weights[path] > 0 ? stretches[path].Quantile(SplitMix.Uniform(key, draws++)) : 0;
        }

        block.Reset(key, firstPath: 0);
        int groups = run.Sources.Groups;
        for (int group = 0; group < groups; group++)
        {
            TiledMatrix conditioning = conditionings[Math.Min(group, conditionings.Length - 1)];
            int coordinates = run.BasisOf(group).Size * Paths;
            kept.Span.Slice(group * (kept.Length / groups), coordinates).CopyTo(given.Span);
            block.Random.DrawRows(given.Slice(coordinates, conditioning.Rows * Paths));
            conditioning.Multiply(backend, given, block.Presets.From(group * conditioning.Rows * Paths), Paths);
        }
    }

    private readonly struct Waiting(FadeFollower owner, AlignedBuffer powers) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> level = owner.levels.As<V>(Paths);
            Span<V> run = owner.runs.As<V>(Paths);
            Span<V> waiting = owner.waiting.As<V>(Paths);
            Span<V> places = owner.places.As<V>(Paths);
            V longEnough = owner.run.Faded;
            for (Span<V> rest = powers.As<V>(powers.Length); !rest.IsEmpty; rest = rest[level.Length..])
            {
                for (int n = 0; n < level.Length; n++)
                {
                    run[n] = (run[n] + 1.0) & V.Less(rest[n], level[n]);
                    waiting[n] &= V.Less(run[n], longEnough);
                    places[n] += waiting[n];
                }
            }
        }
    }
}
