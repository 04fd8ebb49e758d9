using System.Numerics;
using FastFade.Core.Special;
using FastFade.Core.Streams;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Streams;

/// <summary>Makes the taps of each pair of antennas from a stream's processes, a chunk at a time. No member allocates.</summary>
/// <remarks>A plane holds I or Q of one tap in one try, with an entry for each sample of the chunk.</remarks>
internal sealed class StreamTaps
{
    private readonly StreamLink link;
    private readonly StreamClock clock;
    private readonly Backend backend;
    private readonly int tries, taps, processPlane, tapInSight;

    /// <summary>The turns in one sample period of the line of sight, and of the middle of the spectrum.</summary>
    private readonly double turnsInSight, turnsOfSpectrum;

    /// <summary>For each hop, the factor on each process of a mode. Null where no process is ever turned or left out.</summary>
    private readonly Complex[][]? onHops;

    private readonly AlignedBuffer planes;

    /// <summary>Two planes each: the line of sight, the spectrum's turn, and one process's whole factor.</summary>
    private readonly AlignedBuffer inSight, ofSpectrum, factors;

    /// <summary>One try's own rows of the processes, and the time of each row.</summary>
    private readonly AlignedBuffer ofTry, times;

    private double localAmplitude;
    private Complex lineOfSight;

    public StreamTaps(StreamLink link, StreamClock clock, int chunkSamples, Backend backend)
    {
        this.link = link;
        this.clock = clock;
        this.backend = backend;
        ChunkSamples = chunkSamples;
        tries = link.Link.Tries.Count;
        taps = link.DelaysNs.Length;
        tapInSight = link.LineOfSight == 0 ? -1 : Array.IndexOf(link.DelaysNs, 0);
        turnsInSight = link.Link.LineOfSightDopplerHz * link.Period;
        turnsOfSpectrum = (link.Link.Spectrum?.CentreHz ?? 0) * link.Period;
        Complex[] OnHop(int hop) => [.. link.Amplitudes.Select((_, process) => link.OnHop(process, hop))];
        int hops = link.Link.Tries.Hops;
        onHops = hops > 1 || turnsOfSpectrum != 0 ? [.. Enumerable.Range(0, hops).Select(OnHop)] : null;

        processPlane = (tries * chunkSamples) + Backends.WidestLanes;
        Processes = new(2 * link.Processes * processPlane);
        MovingAmplitudes = link.Score is null ? default : new(chunkSamples);
        planes = new(2 * tries * link.Mixtures.Length * taps * chunkSamples);
        inSight = tapInSight < 0 ? default : new(2 * chunkSamples);
        ofSpectrum = onHops is null ? default : new(2 * chunkSamples);
        factors = onHops is null ? default : new(2 * chunkSamples);
        ofTry = tries == 1 ? Processes : new(2 * link.Processes * chunkSamples);
        times = tapInSight < 0 && onHops is null ? default : new(tries * chunkSamples);
    }

    public int ChunkSamples { get; }

    /// <summary>The planes that <see cref="IStreamProcesses.Fill"/> is to write.</summary>
    public AlignedBuffer Processes { get; }

    /// <summary>
    /// A moving local mean's factor on the gains at each sample, which the processes write too. Else it is empty.
    /// </summary>
    public AlignedBuffer MovingAmplitudes { get; }

    /// <summary>The local mean's factor on the gains at one sample of the chunk.</summary>
    public double LocalAmplitudeAt(int sample) => MovingAmplitudes.Length > 0 ? MovingAmplitudes.Span[sample] : localAmplitude;

    /// <summary>Draws a user's frozen local mean, and the phase of its line of sight.</summary>
    /// <remarks>User 0 has the channel's own phase. So do all where I and Q differ, since another would change the law.</remarks>
    public void Start(ulong seed, long user)
    {
        CountedNormals constants = new(seed, user, CountedNormals.OfConstants);
        var (normal, _) = CountedNormals.PairOf(constants.Word(0));
        localAmplitude = link.Score is not null ? 1 : Portable.Exp(link.Link.LogLocalMean(normal) / 2);
        BoxMuller.Direction(ScalarLane.FromBits(constants.Word(1)), out ScalarLane cos, out ScalarLane sin);
        lineOfSight = user != 0 && link.IsCircular ? link.LineOfSight * new Complex(cos.Value, sin.Value) : link.LineOfSight;
    }

    /// <summary>The planes of one pair of antennas in one try: I and then Q of each tap.</summary>
    [MethodImpl(AggressiveInlining)]
    public AlignedBuffer Of(int attempt, int gain)
    {
        int length = 2 * taps * ChunkSamples;
        return planes.Slice(((attempt * link.Mixtures.Length) + gain) * length, length);
    }

    /// <summary>Makes the taps of some samples from the clock's position on, whose processes have been written.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Mix(int samples)
    {
        int padded = Backends.Padded(samples);
        ClearPlanes(padded);
        if (times.Length > 0)
        {
            clock.WriteTimes(backend, factor: 1, times, samples);
        }

        for (int attempt = 0; attempt < tries; attempt++)
        {
            GatherTry(attempt, samples);
            if (onHops is not null)
            {
                WritePhasors(attempt, samples, turnsOfSpectrum, ofSpectrum);
            }

            for (int process = 0; process < link.Amplitudes.Length; process++)
            {
                WriteFactors(attempt, process, samples);
                backend.Run(new Scattering(this, attempt, process, padded));
            }

            if (tapInSight >= 0)
            {
                WritePhasors(attempt, samples, turnsInSight, inSight);
                backend.Run(new LineOfSight(this, attempt, padded));
            }

            ApplyMovingMean(attempt, padded);
        }
    }

    /// <summary>An interferer's taps come after the signal's, and have no shadowing.</summary>
    [MethodImpl(AggressiveInlining)]
    private void ApplyMovingMean(int attempt, int samples)
    {
        for (int gain = 0; MovingAmplitudes.Length > 0 && gain < link.Gains; gain++)
        {
            for (int plane = 0; plane < 2 * taps; plane++)
            {
                backend.Run(new Products(Of(attempt, gain).Slice(plane * ChunkSamples, samples), MovingAmplitudes));
            }
        }
    }

    /// <summary>A delay line reads one sample at a time, so only the part that is used is cleared.</summary>
    [MethodImpl(AggressiveInlining)]
    private void ClearPlanes(int samples)
    {
        for (int first = 0; first < planes.Length; first += ChunkSamples)
        {
            planes.Span.Slice(first, samples).Clear();
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void GatherTry(int attempt, int samples)
    {
        for (int plane = 0; tries > 1 && plane < 2 * link.Processes; plane++)
        {
            Gather(Processes.Span[((plane * processPlane) + attempt)..], ofTry.Span.Slice(plane * ChunkSamples, samples));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Gather(ReadOnlySpan<double> rows, Span<double> ofSamples)
    {
        for (int sample = 0; sample < ofSamples.Length; sample++)
        {
            ofSamples[sample] = rows[sample * tries];
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private void WritePhasors(int attempt, int samples, double turnsPerPeriod, AlignedBuffer phasors)
    {
        Gather(times.Span[attempt..], phasors.Span[..samples]);
        int padded = Backends.Padded(samples);
        backend.Run(new Phasors(turnsPerPeriod, phasors.Slice(0, padded), phasors.Slice(ChunkSamples, padded)));
    }

    [MethodImpl(Backends.HotLoop)]
    private void WriteFactors(int attempt, int process, int samples)
    {
        if (onHops is null)
        {
            return;
        }

        Span<double> turns = ofSpectrum.Span, both = factors.Span;
        int hop = (int)(((clock.Position * tries) + attempt) % onHops.Length);
        for (int sample = 0; sample < samples; sample++)
        {
            Complex factor = onHops[hop][process] * new Complex(turns[sample], turns[ChunkSamples + sample]);
            both[sample] = factor.Real;
            both[ChunkSamples + sample] = factor.Imaginary;
            hop = (hop + tries) % onHops.Length;
        }
    }

    /// <summary>Adds one process of every mode to its tap, at each pair of antennas.</summary>
    private readonly struct Scattering(StreamTaps owner, int attempt, int process, int samples) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            StreamLink link = owner.link;
            int planeLength = owner.ofTry.Length / (2 * link.Processes);
            for (int gain = 0; gain < link.Mixtures.Length; gain++)
            {
                bool isSignal = gain < link.Gains;
                double ofI = isSignal ? owner.localAmplitude * link.Modes.InPhaseDeviation : link.InterfererDeviation;
                double ofQ = isSignal ? owner.localAmplitude * link.Modes.QuadratureDeviation : link.InterfererDeviation;
                AlignedBuffer tap = owner.Of(attempt, gain).From(2 * link.TapOf(process) * owner.ChunkSamples);
                foreach (var (mode, weight) in link.Mixtures[gain])
                {
                    AlignedBuffer own = owner.ofTry.From(2 * ((mode * link.Amplitudes.Length) + process) * planeLength);
                    double amplitude = weight * link.Amplitudes[process];
                    Add<V>(own.As<V>(samples), own.From(planeLength).As<V>(samples), amplitude * ofI, amplitude * ofQ, tap);
                }
            }
        }

        [MethodImpl(AggressiveInlining)]
        private void Add<V>(ReadOnlySpan<V> x, ReadOnlySpan<V> y, V ofI, V ofQ, AlignedBuffer tap)
            where V : unmanaged, ILanes<V>
        {
            Span<V> i = tap.As<V>(samples), q = tap.From(owner.ChunkSamples).As<V>(samples);
            if (owner.onHops is null)
            {
                for (int n = 0; n < x.Length; n++)
                {
                    i[n] = V.Fma(ofI, x[n], i[n]);
                    q[n] = V.Fma(ofQ, y[n], q[n]);
                }

                return;
            }

            ReadOnlySpan<V> cos = owner.factors.As<V>(samples), sin = owner.factors.From(owner.ChunkSamples).As<V>(samples);
            for (int n = 0; n < x.Length; n++)
            {
                VectorMath.AddProduct(ofI * x[n], ofQ * y[n], cos[n], sin[n], ref i[n], ref q[n]);
            }
        }
    }

    private readonly struct LineOfSight(StreamTaps owner, int attempt, int samples) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int chunk = owner.ChunkSamples;
            ReadOnlySpan<V> cos = owner.inSight.As<V>(samples), sin = owner.inSight.From(chunk).As<V>(samples);
            for (int gain = 0; gain < owner.link.Gains; gain++)
            {
                Complex atStart = owner.localAmplitude * owner.link.Modes.Signal.LineOfSightInGain(gain) * owner.lineOfSight;
                AlignedBuffer tap = owner.Of(attempt, gain).From(2 * owner.tapInSight * chunk);
                Span<V> i = tap.As<V>(samples), q = tap.From(chunk).As<V>(samples);
                for (int n = 0; n < i.Length; n++)
                {
                    VectorMath.AddProduct(atStart.Real, atStart.Imaginary, cos[n], sin[n], ref i[n], ref q[n]);
                }
            }
        }
    }

    /// <summary>Turns a row of times into e^(2πi·f·t): the cosines in their place, and the sines in a second row.</summary>
    private readonly struct Phasors(double frequency, AlignedBuffer cosines, AlignedBuffer sines) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> cos = cosines.As<V>(cosines.Length), sin = sines.As<V>(cosines.Length);
            for (int n = 0; n < cos.Length; n++)
            {
                VectorMath.SinCosTurns(cos[n] * frequency, out sin[n], out cos[n]);
            }
        }
    }
}
