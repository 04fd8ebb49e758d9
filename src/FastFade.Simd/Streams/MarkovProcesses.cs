using FastFade.Core.Special;
using FastFade.Core.Streams;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Streams;

/// <summary>Processes with an exponential correlation, by exact steps from each row to the next.</summary>
/// <remarks>
/// The normals are made in vectors along time, and only the recursion is scalar. The state is the next row's value, so a change
/// of speed applies to the steps after that row. Nakagami's branches are envelopes, which take the place of I.
/// </remarks>
internal sealed class MarkovProcesses : IStreamProcesses
{
    /// <summary>
    /// After so many correlation times, two runs on the same normals have the same bits, but for a chance of about 1e-18. So a
    /// skip steps through no more than these.
    /// </summary>
    private const double TimesToForget = 80;

    /// <summary>The steps in one piece of a skip, which take about a tenth of a second.</summary>
    private const int StepsPerPiece = 1 << 22;

    private readonly StreamLink link;
    private readonly StreamClock clock;
    private readonly Backend backend;
    private readonly CountedNormals[] normals;
    private readonly (double I, double Q)[] states;

    /// <summary>The step from each try to the next row.</summary>
    private readonly (Step I, Step Q)[] steps;

    /// <summary>Two planes for the rows that a skip throws away.</summary>
    private readonly AlignedBuffer discarded;

    private readonly int chunkSamples;

    public MarkovProcesses(StreamLink link, StreamClock clock, int chunkSamples, Backend backend)
    {
        this.link = link;
        this.clock = clock;
        this.chunkSamples = chunkSamples;
        this.backend = backend;
        normals = new CountedNormals[link.Processes];
        states = new (double, double)[link.Processes];
        steps = new (Step, Step)[link.Link.Tries.Count];
        discarded = new(2 * steps.Length * chunkSamples);
    }

    public int StateLength => 2 * states.Length;

    public void Start(ulong seed, long user)
    {
        for (int process = 0; process < normals.Length; process++)
        {
            normals[process] = new(seed, user, process);
            ulong word = normals[process].Word(0);
            states[process] = link.SteppedShape is { } m ? (NextEnvelope(0, new(0, 1), m, word), 0) : CountedNormals.PairOf(word);
        }

        ChangeSpeed();
    }

    public void ChangeSpeed()
    {
        double gap = link.Link.Tries.Gap;
        for (int attempt = 0; attempt < steps.Length; attempt++)
        {
            double time = clock.Motion.Speed * (attempt + 1 < steps.Length ? gap : link.Period - (attempt * gap));
            steps[attempt] = (Step.Across(link.Rates.InPhase * time), Step.Across(link.Rates.Quadrature * time));
        }
    }

    [MethodImpl(Backends.HotLoop)]
    public void Fill(int samples, AlignedBuffer planes)
    {
        int length = planes.Length / (2 * states.Length);
        for (int process = 0; process < states.Length; process++)
        {
            Advance(process, clock.Position, samples, planes.Slice(2 * process * length, 2 * length));
        }
    }

    [MethodImpl(Backends.HotLoop)]
    public long SkipUpTo(long samples)
    {
        double timesPerSample = Math.Min(link.Rates.InPhase, link.Rates.Quadrature) * link.Period * clock.Motion.Speed;
        double remembered = timesPerSample > 0 ? Math.Ceiling(TimesToForget / timesPerSample) : 0;
        if (samples > remembered)
        {
            return samples - (long)remembered;
        }

        long skipped = Math.Min(samples, 1 + (StepsPerPiece / (states.Length * steps.Length)));
        for (int process = 0; process < states.Length; process++)
        {
            for (long done = 0; done < skipped; done += chunkSamples)
            {
                Advance(process, clock.Position + done, (int)Math.Min(chunkSamples, skipped - done), discarded);
            }
        }

        return skipped;
    }

    public void Save(Span<double> state)
    {
        for (int process = 0; process < states.Length; process++)
        {
            (state[2 * process], state[(2 * process) + 1]) = states[process];
        }
    }

    public void Restore(ReadOnlySpan<double> state)
    {
        for (int process = 0; process < states.Length; process++)
        {
            states[process] = (state[2 * process], state[(2 * process) + 1]);
        }
    }

    /// <summary>
    /// The exact step of the length of a vector of 2m such processes: one along the vector, and a chi-square across it.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static double NextEnvelope(double envelope, Step step, double m, ulong word)
    {
        double along = (step.Decay * envelope) + (step.Deviation * CountedNormals.PairOf(word).First);
        double across = 2 * step.Deviation * step.Deviation * Gamma(m - 0.5, word);
        return step.Deviation == 0 ? envelope : Math.Sqrt((along * along) + across);
    }

    /// <summary>
    /// A gamma variable by the rejection method of Marsaglia and Tsang (2000), from the sequence that a word seeds.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static double Gamma(double shape, ulong seed)
    {
        if (shape == 0)
        {
            return 0;
        }

        // A shape below 1 is drawn as one more, times a power of a uniform number.
        double LogUniform(ulong index) => -BoxMuller.SquaredRadius(ScalarLane.FromBits(SplitMix.Output(seed, index))).Value / 2;
        double factor = shape < 1 ? VectorMath.Exp<ScalarLane>(LogUniform(0) / shape).Value : 1;
        double d = (shape < 1 ? shape + 1 : shape) - (1.0 / 3);
        for (ulong index = 1; ; index += 2)
        {
            double z = CountedNormals.PairOf(SplitMix.Output(seed, index)).First;
            double root = 1 + (z / Math.Sqrt(9 * d));
            double v = root * root * root;
            if (v > 0 && LogUniform(index + 1) < (z * z / 2) + (d * (1 - v + VectorMath.Log<ScalarLane>(v).Value)))
            {
                return factor * d * v;
            }
        }
    }

    /// <summary>Writes the rows of some samples of one process into its two planes.</summary>
    [MethodImpl(Backends.HotLoop)]
    private void Advance(int process, long firstSample, int samples, AlignedBuffer planes)
    {
        int rows = samples * steps.Length;
        long firstStep = 1 + (firstSample * steps.Length);
        AlignedBuffer ofI = planes.Slice(0, Backends.Padded(rows));
        AlignedBuffer ofQ = planes.Slice(planes.Length / 2, ofI.Length);
        Span<double> i = ofI.Span[..rows], q = ofQ.Span[..rows];
        var (x, y) = states[process];
        if (link.SteppedShape is { } m)
        {
            q.Clear();
            for (int row = 0; row < i.Length; row++)
            {
                i[row] = x;
                x = NextEnvelope(x, steps[0].I, m, normals[process].Word(firstStep + row));
            }

            states[process] = (x, 0);
            return;
        }

        normals[process].Fill(backend, firstStep, ofI, ofQ);
        states[process] = Recur((x, y), steps, i, q);
    }

    /// <summary>Replaces each row's normals, which drive the step after it, by its value. It gives the next row's.</summary>
    [MethodImpl(Backends.HotLoop)]
    private static (double, double) Recur((double, double) state, (Step I, Step Q)[] steps, Span<double> i, Span<double> q)
    {
        var (x, y) = state;
        int attempt = 0;
        for (int row = 0; row < i.Length; row++)
        {
            ref (Step I, Step Q) step = ref steps[attempt];
            double nextX = Math.FusedMultiplyAdd(step.I.Decay, x, step.I.Deviation * i[row]);
            double nextY = Math.FusedMultiplyAdd(step.Q.Decay, y, step.Q.Deviation * q[row]);
            i[row] = x;
            q[row] = y;
            x = nextX;
            y = nextY;
            attempt = attempt + 1 < steps.Length ? attempt + 1 : 0;
        }

        return (x, y);
    }

    private readonly record struct Step(double Decay, double Deviation)
    {
        /// <summary>The step across a time, in units of the correlation time.</summary>
        public static Step Across(double time)
        {
            double decay = Portable.Exp(-time);
            return new(decay, Math.Sqrt((1 - decay) * (1 + decay)));
        }
    }
}
