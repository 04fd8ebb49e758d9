using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.InteropServices;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Streams;
using FastFade.Simd.Lanes;
using FastFade.Simd.Processes;
using FastFade.Simd.Streams;

namespace FastFade;

/// <summary>One user's channel, sample after sample, for as long as a simulator runs.</summary>
/// <remarks>
/// The values depend on the seed, the user and the changes of speed alone: not on the back end, nor on how the stream is cut into
/// reads and skips. Its gains, taps and levels are views of one and the same channel. No read or skip allocates. It is not
/// thread-safe, but each of <see cref="ForUser"/>'s streams may have a thread of its own.
/// </remarks>
[SuppressMessage("Naming", "CA1711", Justification = "It is a stream of samples, as a radio engineer calls it.")]
public sealed class ChannelStream
{
    /// <summary>The Doppler cycles across which the correlation is exact.</summary>
    internal const double ExactCycles = (double)LinkSources.LongOrder / FarrowFilter.KnotsPerCycle;

    /// <summary>Up to here a double holds each position exactly. It is a year at 285 MHz.</summary>
    private const long MaxPosition = 1L << 53;

    /// <summary>
    /// A sample costs its Doppler cycles, and this many take a millisecond. Such samples are independent anyway.
    /// </summary>
    private const double MaxCyclesPerSample = 1e4;

    /// <summary>
    /// The most samples of a chunk, which keep a flat user's workspace below 20 KB. A large link has so many that its processes
    /// fit the second-level cache.
    /// </summary>
    private const int MaxChunkWithKnots = 96, MaxChunk = 224, RowsOfAllProcesses = 8192;

    private readonly Complex[] phasors;
    private readonly StreamClock clock;
    private readonly IStreamProcesses processes;
    private readonly StreamTaps taps;
    private readonly StreamOutputs outputs;

    /// <summary>Creates a stream at its first sample.</summary>
    /// <param name="channel">Any stationary channel. Nakagami's and gamma-gamma have only levels.</param>
    /// <param name="samplePeriod">The time from one sample to the next.</param>
    /// <param name="options">The seed, the user and the output.</param>
    public ChannelStream(Channel channel, double samplePeriod, StreamOptions? options = null)
        : this(new(channel, samplePeriod, options ??= new()), phasors: null, options.Seed, options.User, options.Backend)
    {
        if (options.IsParked)
        {
            DopplerHz = 0;
        }
    }

    private ChannelStream(StreamLink link, Complex[]? phasors, ulong seed, long user, Backend backend)
    {
        Link = link;
        RequireFewCycles(speed: 1, ProblemSettings.SamplePeriod.Name);
        this.phasors = phasors ?? TapResponse.PhasorsOf(link);
        Backend = Backends.Resolve(backend);
        bool hasKnots = link.Link.Spectrum is not null;
        int fitting = Backends.Padded(1 + (RowsOfAllProcesses / (link.Processes * link.Link.Tries.Count)));
        int chunk = Math.Min(fitting, hasKnots ? MaxChunkWithKnots : MaxChunk);
        clock = new(link);
        taps = new(link, clock, chunk, Backend);
        processes = link.Score is null
            ? IStreamProcesses.Of(link, clock, chunk, Backend)
            : new ShadowedProcesses(link, clock, taps.MovingAmplitudes, Backend);
        outputs = new(link, taps, this.phasors, Backend);
        Start(seed, user);
    }

    /// <summary>
    /// The lengths of a sample's four axes, the slowest first: try, branch, transmitter, and subcarrier or tap. A level has none.
    /// </summary>
    public IReadOnlyList<int> Shape => Link.Shape;

    /// <summary>The values in a sample: its complex gains or taps, or its one level.</summary>
    public int Width => Math.Max(1, outputs.Numbers / 2);

    /// <summary>The delay of each tap. A line of sight is part of the first tap with no delay, or else has a last tap.</summary>
    public IReadOnlyList<double> DelaysNs => Link.DelaysNs.AsReadOnly();

    /// <summary>The samples that have been read or skipped.</summary>
    public long Position => clock.Position;

    /// <summary>The largest error in a tap's correlation. Under a spectrum it is exact across 64 Doppler cycles.</summary>
    public double CorrelationError => Link.Link.Spectrum is { } spectrum ? KnotTables.Of(spectrum).CorrelationError : 0;

    /// <summary>The largest Doppler shift, which follows the user's speed. At 0 the user is parked, and keeps one gain.</summary>
    /// <remarks>
    /// A new value applies from the next sample on, with no jump in the gain. It scales the whole spectrum, the shift of any
    /// line of sight, and the pace of a local mean that moves.
    /// An exponential correlation has the frequency that <see cref="FadingRate.FromDoppler"/> turns into its rate.
    /// A channel with no fast fading has none: it reads 0, and refuses a new value.
    /// </remarks>
    public double DopplerHz
    {
        get => clock.Motion.Speed * Link.DopplerHz;
        set
        {
            double speed = SpeedOf(value);
            if (speed != clock.Motion.Speed)
            {
                clock.ChangeSpeed(speed);
                processes.ChangeSpeed();
            }
        }
    }

    internal StreamLink Link { get; }

    /// <summary>The speed over the channel's own.</summary>
    internal double Speed => clock.Motion.Speed;

    internal Backend Backend { get; }

    internal ulong Seed { get; private set; }

    internal long User { get; private set; }

    /// <summary>The real numbers in a sample.</summary>
    internal int Numbers => outputs.Numbers;

    private ulong Signature => StreamState.Hash(Link.Signature().Select(BitConverter.DoubleToUInt64Bits));

    /// <summary>
    /// Another user of this channel and seed, at its first sample and this stream's speed. It shares all tables.
    /// </summary>
    public ChannelStream ForUser(long user)
    {
        ChannelStream other = new(Link, phasors, Seed, StreamSettings.User.Check(user, nameof(user)), Backend);
        other.clock.ChangeSpeed(clock.Motion.Speed);
        other.processes.ChangeSpeed();
        return other;
    }

    /// <summary>Writes the gains or taps of the next samples. The length must be a multiple of <see cref="Width"/>.</summary>
    /// <exception cref="InvalidOperationException">The stream has levels.</exception>
    public void Read(Span<Complex> values)
    {
        if (Link.Output == StreamOutput.Levels)
        {
            throw new InvalidOperationException("This stream has levels, which are real. Read doubles or floats.");
        }

        Fill(MemoryMarshal.Cast<Complex, double>(values));
    }

    /// <summary>Writes the next samples: their levels, or I and then Q of each gain or tap.</summary>
    public void Read(Span<double> values) => Fill(values);

    /// <summary>Writes the same numbers, rounded to floats.</summary>
    public void Read(Span<float> values) => Fill(values);

    /// <summary>Passes over some samples. What follows is what would have followed a read of them.</summary>
    /// <param name="samples">
    /// The samples. Under a spectrum they cost their Doppler cycles. Otherwise they cost at most 80 correlation times of reading.
    /// </param>
    /// <param name="cancellation">Stops a long skip. The stream must then be restored, or skipped on to the same end.</param>
    public void Skip(long samples, CancellationToken cancellation = default)
    {
        long end = Position + Require.Count(samples, 0, MaxPosition - Position, "The number of samples");
        while (Position < end)
        {
            cancellation.ThrowIfCancellationRequested();
            long skipped = processes.SkipUpTo(end - Position);
            clock.Position += skipped;
        }
    }

    /// <summary>The stream's state, which every later release restores on every system.</summary>
    public byte[] Save()
    {
        double[] ofProcesses = new double[processes.StateLength];
        processes.Save(ofProcesses);
        return new StreamState(Signature, Seed, User, Position, clock.Motion, ofProcesses).ToBytes();
    }

    /// <summary>Goes to a saved state, with its seed, user, position and speed.</summary>
    /// <exception cref="InvalidDataException">It is damaged, or of another channel. The stream is then as it was.</exception>
    public void Restore(ReadOnlySpan<byte> state)
    {
        var saved = StreamState.Read(state);
        if (saved.Signature != Signature || saved.Processes.Length != processes.StateLength)
        {
            throw new InvalidDataException(
                "The state is of another channel or sample period. Open this stream as the saved one was, at its first speed.");
        }

        GoTo(saved);
    }

    /// <summary>The speed over the channel's own at a Doppler frequency. It refuses one that the stream cannot take.</summary>
    internal double SpeedOf(double dopplerHz)
    {
        Require.That(
            Link.DopplerHz > 0,
            nameof(dopplerHz),
            "This channel has no fast fading, and so no Doppler shift to change. Its pace follows a speed only where "
            + "Python or C opens it with a speed, a carrier and a shadowing distance.");

        // The absolute value turns −0, which passes the check, into 0.
        double speed = Math.Abs(Require.NonNegative(dopplerHz, "The Doppler frequency", nameof(dopplerHz))) / Link.DopplerHz;
        RequireFewCycles(speed, nameof(dopplerHz));
        return speed;
    }

    private void GoTo(StreamState saved)
    {
        clock.Position = saved.Position;
        clock.Motion = saved.Motion;
        Start(saved.Seed, saved.User);
        processes.Restore(saved.Processes);
    }

    private void Start(ulong seed, long user)
    {
        Seed = seed;
        User = user;
        processes.Start(seed, user);
        taps.Start(seed, user);
    }

    private void RequireFewCycles(double speed, string name)
    {
        double edgeHz = Math.Max(Link.Link.Spectrum?.Centred.EdgeHz ?? 0, Link.Score?.Link.Spectrum?.EdgeHz ?? 0);
        double cycles = speed * Link.Period * edgeHz;
        if (cycles > MaxCyclesPerSample)
        {
            throw Require.Refusal(
                name,
                $"A sample would span {Require.Show(cycles, 3)} Doppler cycles, and a stream takes {MaxCyclesPerSample}. Such "
                + "samples are independent, as those of an exponential correlation would be.");
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private void Fill<T>(Span<T> values)
        where T : unmanaged, IFloatingPoint<T>
    {
        if (values.Length % Numbers != 0)
        {
            throw Require.Refusal(
                nameof(values), $"It must hold whole samples of {Numbers} real numbers each, but has {values.Length}.");
        }

        Require.That(values.Length / Numbers <= MaxPosition - Position, nameof(values), "A stream ends after 2^53 samples.");
        while (!values.IsEmpty)
        {
            int samples = Math.Min(taps.ChunkSamples, values.Length / Numbers);
            processes.Fill(samples, taps.Processes);
            taps.Mix(samples);
            outputs.Write(values[..(samples * Numbers)]);
            clock.Position += samples;
            values = values[(samples * Numbers)..];
        }
    }

    /// <summary>A place in a stream, to which it can go back. Once the bookmark exists, no member allocates.</summary>
    internal sealed class Bookmark
    {
        private readonly ChannelStream stream;
        private StreamState state;

        public Bookmark(ChannelStream stream)
        {
            this.stream = stream;
            state = new(Signature: 0, stream.Seed, stream.User, Position: 0, default, new double[stream.processes.StateLength]);
            Move();
        }

        public long Position => state.Position;

        /// <summary>Moves it to where the stream is.</summary>
        public void Move()
        {
            stream.processes.Save(state.Processes);
            state = state with { Position = stream.Position, Motion = stream.clock.Motion };
        }

        public void GoBack() => stream.GoTo(state);
    }
}
