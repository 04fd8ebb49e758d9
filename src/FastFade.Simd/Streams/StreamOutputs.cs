using System.Numerics;
using FastFade.Core.Dynamics;
using FastFade.Core.Streams;
using FastFade.Simd.Lanes;
using FastFade.Simd.Receivers;

namespace FastFade.Simd.Streams;

/// <summary>Writes a chunk's taps, gains or levels in the caller's order and precision. No member allocates.</summary>
internal sealed class StreamOutputs
{
    private readonly StreamLink link;
    private readonly StreamTaps taps;
    private readonly Backend backend;
    private readonly PowerMap? map;
    private readonly TapResponse.Source response;

    /// <summary>Null unless levels are wanted.</summary>
    private readonly MessageLevel<TapResponse.Source>? receiver;

    /// <summary>One vector of samples, as a level or as one antenna's gains.</summary>
    private readonly AlignedBuffer lanes;

    public StreamOutputs(StreamLink link, StreamTaps taps, Complex[] phasors, Backend backend)
    {
        this.link = link;
        this.taps = taps;
        this.backend = backend;
        map = link.Channel.Map;
        int rows = Backends.Padded(link.FrequenciesMhz.Length, TapResponse.TileRows);
        response = new TapResponse(taps, phasors, rows).AsSource();
        receiver = link.Output == StreamOutput.Levels ? new(link.Modes, response) : null;
        lanes = rows == 0 ? default : new(2 * rows * Backends.WidestLanes);
        Numbers = receiver is null ? link.Shape.Aggregate(2, (product, length) => product * length) : 1;
    }

    /// <summary>The real numbers in a sample.</summary>
    public int Numbers { get; }

    /// <summary>Writes the chunk's first samples, as many as fill some values.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Write<T>(Span<T> values)
        where T : unmanaged, IFloatingPoint<T>
    {
        if (receiver is not null)
        {
            backend.Run(new Levels<T>(this, values));
        }
        else if (response.Rows > 0)
        {
            backend.Run(new Gains<T>(this, values));
        }
        else
        {
            WriteTaps(values);
        }
    }

    /// <summary>Writes I and Q of one value into each sample, from its first on.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Spread<T>(ReadOnlySpan<double> i, ReadOnlySpan<double> q, Span<T> values, int numbers)
        where T : unmanaged, IFloatingPoint<T>
    {
        for (int sample = 0, at = 0; sample < i.Length; sample++, at += numbers)
        {
            values[at] = T.CreateTruncating(i[sample]);
            values[at + 1] = T.CreateTruncating(q[sample]);
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private void WriteTaps<T>(Span<T> values)
        where T : unmanaged, IFloatingPoint<T>
    {
        int samples = values.Length / Numbers;
        int chunk = taps.ChunkSamples;
        for (int first = 0, antenna = 0; first < Numbers; antenna++)
        {
            ReadOnlySpan<double> planes = taps.Of(antenna / link.Gains, antenna % link.Gains).Span;
            for (; !planes.IsEmpty; planes = planes[(2 * chunk)..], first += 2)
            {
                Spread(planes[..samples], planes.Slice(chunk, samples), values[first..], Numbers);
            }
        }
    }

    /// <summary>The map applies to the fast fading alone, so the local mean is taken out for it.</summary>
    private double Mapped(double level, int sample)
    {
        double localMean = taps.LocalAmplitudeAt(sample) * taps.LocalAmplitudeAt(sample);
        return level > 0 ? localMean * map!.Of(level / localMean) : 0;
    }

    private readonly ref struct Gains<T>(StreamOutputs owner, Span<T> values) : IKernel
        where T : unmanaged, IFloatingPoint<T>
    {
        private readonly Span<T> values = values;

        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int numbers = owner.Numbers;
            int subcarriers = owner.link.FrequenciesMhz.Length;
            Span<ComplexLanes<V>> gains = owner.lanes.As<ComplexLanes<V>>(owner.lanes.Length)[..owner.response.Rows];
            for (int sample = 0; sample * numbers < values.Length; sample += V.Count)
            {
                int count = Math.Min(V.Count, (values.Length / numbers) - sample);
                for (int first = 0, antenna = 0; first < numbers; antenna++, first += 2 * subcarriers)
                {
                    owner.response.Load<V>(antenna / owner.link.Gains, sample / V.Count);
                    owner.response.Write(antenna % owner.link.Gains, gains);
                    for (int lane = 0; lane < count; lane++)
                    {
                        ReadOnlySpan<double> ofLane = owner.lanes.Span[lane..];
                        Span<T> row = values.Slice(((sample + lane) * numbers) + first, 2 * subcarriers);
                        for (int at = 0; at < row.Length; at++)
                        {
                            row[at] = T.CreateTruncating(ofLane[at * V.Count]);
                        }
                    }
                }
            }
        }
    }

    private readonly ref struct Levels<T>(StreamOutputs owner, Span<T> values) : IKernel
        where T : unmanaged, IFloatingPoint<T>
    {
        private readonly Span<T> values = values;

        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            for (int sample = 0; sample < values.Length; sample += V.Count)
            {
                V level = owner.receiver!.Of<V>(message: 0, sample / V.Count, thresholds: []);
                for (int lane = 0; lane < Math.Min(V.Count, values.Length - sample); lane++)
                {
                    double drawn = VectorMath.Lane(ref level, lane);
                    values[sample + lane] = T.CreateTruncating(owner.map is null ? drawn : owner.Mapped(drawn, sample + lane));
                }
            }
        }
    }
}
