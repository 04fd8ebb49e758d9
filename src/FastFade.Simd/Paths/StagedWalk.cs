using FastFade.Core.Laws;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;
using FastFade.Simd.Tallies;

namespace FastFade.Simd.Paths;

/// <summary>Takes each vector of (I, Q) paths through its window, in three short loops per batch of steps.</summary>
/// <remarks>
/// Box–Muller is one long dependency chain. A core overlaps many iterations of a short loop, where one long loop would fill its
/// scheduler. The numbers are those of <see cref="RandomStreams.DrawNormals"/>.
/// </remarks>
internal readonly struct StagedWalk<TTally>(PathBlock block, (LinearStep, LinearStep) step, double powerThreshold, int steps)
    : IKernel
    where TTally : ITally
{
    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        int count = block.Count;
        Span<V> i = block.State[0].As<V>(count);
        Span<V> q = block.State[1].As<V>(count);
        Span<V> faded = block.Faded.As<V>(count);
        Span<Xoshiro<V>> streams = block.Random.As<V>();
        Span<Stage<V>> stages = block.Stages.As<Stage<V>>(PathBlock.StagedDoubles);
        IqFormula<V> formula = new(step);
        for (int n = 0; n < faded.Length; n++)
        {
            Walker<V> walker = new() { I = i[n], Q = q[n], Count = faded[n], Run = faded[n], Level = powerThreshold };
            for (int left = steps; left > 0; left -= stages.Length)
            {
                Span<Stage<V>> some = stages[..Math.Min(left, stages.Length)];
                DrawWords(ref streams[n], some);
                FinishLogarithms(V.Count == 1 ? [] : some);
                Walk(formula, ref walker, some);
            }

            faded[n] = walker.Count;
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private static void DrawWords<V>(ref Xoshiro<V> stream, Span<Stage<V>> stages)
        where V : unmanaged, ILanes<V>
    {
        Xoshiro<V> moving = default;
        moving.Take(stream);
        foreach (ref Stage<V> stage in stages)
        {
            V word = moving.Next();
            stage.Word = word;
            if (V.Count == 1)
            {
                // Scalar code moves words between integer and floating-point registers, and that latency hides the logarithm.
                stage.SquaredRadius = BoxMuller.SquaredRadius(word);
            }
            else
            {
                stage.Logarithm = new(BoxMuller.Uniform(word));
            }
        }

        stream.Take(moving);
    }

    [MethodImpl(Backends.HotLoop)]
    private static void FinishLogarithms<V>(Span<Stage<V>> stages)
        where V : unmanaged, ILanes<V>
    {
        foreach (ref Stage<V> stage in stages)
        {
            stage.SquaredRadius = stage.Logarithm.TimesMinusTwo();
        }
    }

    /// <summary>Each iteration takes one step and prepares the next, so that a step never waits for its own noise.</summary>
    [MethodImpl(Backends.HotLoop)]
    private static void Walk<V>(in IqFormula<V> formula, ref Walker<V> walker, Span<Stage<V>> stages)
        where V : unmanaged, ILanes<V>
    {
        // Copies stay in registers.
        IqFormula<V> step = formula;
        V i = walker.I;
        V q = walker.Q;
        V count = walker.Count;
        V run = walker.Run;
        BoxMuller.Direction(stages[0].Word, out V cos, out V sin);
        V radius = V.Sqrt(stages[0].SquaredRadius);
        foreach (ref Stage<V> stage in stages[1..])
        {
            V power = step.Apply(ref i, ref q, radius * cos, radius * sin);
            BoxMuller.Direction(stage.Word, out cos, out sin);
            radius = V.Sqrt(stage.SquaredRadius);
            TTally.Add(ref count, ref run, power, walker.Level);
        }

        TTally.Add(ref count, ref run, step.Apply(ref i, ref q, radius * cos, radius * sin), walker.Level);
        walker.I = i;
        walker.Q = q;
        walker.Count = count;
        walker.Run = run;
    }

    /// <summary>What the loops hand on for one step.</summary>
    private struct Stage<V>
        where V : unmanaged, ILanes<V>
    {
        public V Word, SquaredRadius;
        public Logarithm<V> Logarithm;
    }

    private struct Walker<V>
    {
        public V I, Q, Count, Run, Level;
    }
}
