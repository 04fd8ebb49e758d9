using FastFade.Pde.Exact;

namespace FastFade.Pde.Guides;

/// <summary>Makes a guide from the exact recursion, at a low resolution and on fewer samples where need be.</summary>
internal static class ExactGuide
{
    /// <summary>The value of −ln(error) for each rule. It leaves a few per cent in all, which is enough for steering.</summary>
    private const double Nats = 6;

    /// <summary>The multiply-adds to spend for each sample: about the cost of 30,000 guided paths.</summary>
    private const double WorkPerSample = 2e7;

    /// <summary>A shorter window still gets the work of this many samples.</summary>
    private const int MinBudgetedSamples = 100;

    /// <summary>A logarithm and a store for each entry of the table, in multiply-adds.</summary>
    private const double WorkPerEntry = 100;

    /// <summary>The table's floats then take 120 MB.</summary>
    private const double MaxEntries = 3e7;

    /// <summary>A thread's workspace may have MaxEntries / 10 doubles, so this many threads about match the table.</summary>
    private const int MaxThreads = 8;

    /// <summary>Each try has about half the work of the one before.</summary>
    private const double StrideGrowth = 1.2;

    /// <summary>A problem of fewer samples than this no longer resembles one of many.</summary>
    private const int MinSamples = 12;

    /// <summary>Null where even a coarse recursion is too large, as when the channel hardly moves within the window.</summary>
    public static Guide? For(
        FadeProblem problem, int count, Scheme scheme, Backend backend, int threads, CancellationToken cancellation)
    {
        for (double stride = 1; stride == 1 || problem.Samples / stride >= MinSamples; stride *= StrideGrowth)
        {
            GuideShape shape = new(problem.Samples, count, stride);
            int levels = shape.NeededRows + shape.SpareRows;
            if ((double)shape.NeededRows * shape.SpareRows > MaxEntries)
            {
                continue;
            }

            bool followsScheme = stride == 1 && StateSpace.UnsupportedReason(problem.Channel.Markov, scheme) is null;
            FadeProblem coarse = problem.WithWindow(levels * stride * problem.SamplePeriod, levels);
            var space = StateSpace.Of(coarse, followsScheme ? scheme : Scheme.Exact);
            Resolution resolution = new(Nats, levels);
            CountSchedule schedule = new(levels, [shape.NeededRows]);
            ChainSize size = space.SizeAt(resolution);
            double entries = size.Rows / 2 * shape.NeededRows * shape.SpareRows;
            double work = size.Work(schedule) + (entries * WorkPerEntry);
            bool fitsMemory = entries <= MaxEntries && size.Rows * CountRow.Width <= MaxEntries / 10;
            if (fitsMemory && work <= WorkPerSample * Math.Max(MinBudgetedSamples, problem.Samples))
            {
                var (chain, lattice) = space.BuildWithLattice(resolution);
                Guide guide = new(shape, lattice) { IsOfSamples = true };
                CountRecursion recursion = new(chain, schedule, space.Approach, backend)
                {
                    Observe = (level, block, values) => Keep(guide, shape, level, block, values[^lattice.Count..]),
                };
                recursion.Run(Math.Min(threads, MaxThreads), _ => { }, cancellation);
                return guide;
            }
        }

        return null;
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Keep(Guide guide, GuideShape shape, int level, int block, ReadOnlySpan<CountRow> values)
    {
        double logOne = Math.Log(CountRecursion.One);
        for (int column = 0; column < CountRow.Width; column++)
        {
            int needed = (block * CountRow.Width) + column;
            int spare = level - needed - 1;
            Span<float> row = needed < shape.NeededRows && spare >= 0 && spare < shape.SpareRows ? guide.Row(needed, spare) : [];
            for (int node = 0; node < row.Length; node++)
            {
                row[node] = Math.Max(Guide.MinLogValue, (float)(Math.Log(values[node][column]) - logOne));
            }
        }
    }
}
