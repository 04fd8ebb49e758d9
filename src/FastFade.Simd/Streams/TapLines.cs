using System.Numerics;
using FastFade.Core.Dynamics;
using FastFade.Core.Streams;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Streams;

/// <summary>A delay line's gains, as straight lines between the values of a stream of taps. No member allocates.</summary>
/// <remarks>
/// The gains are late by the latency, and the stream is read ahead to the end of the present line. A change of speed must still
/// reach the stream at the sample at which it was made. So it ends the line there, and the stream then goes back to that sample.
/// </remarks>
internal sealed class TapLines
{
    private const int Latency = FractionalDelay.Latency;

    /// <summary>The longest line, in samples. Reading the taps then takes a few per cent of the time.</summary>
    private const int MaxLine = 2048;

    /// <summary>A line may span this many Doppler cycles, which leaves an error of −72 dB at most.</summary>
    private const double CyclesPerLine = 0.007;

    /// <summary>An exponential correlation is rough, so the same error allows only this many correlation times.</summary>
    private const double CorrelationTimesPerLine = 2e-7;

    /// <summary>A bookmark costs as much as a few hundred samples do, and going back to it at most as much as these.</summary>
    private const int SamplesPerBookmark = 1 << 16;

    private readonly ChannelStream taps;
    private readonly ChannelStream.Bookmark bookmark;

    /// <summary>Each tap at the start of the present line, with its slope; and each at the end of that line.</summary>
    private readonly (Complex Start, Complex Slope)[] lines;
    private readonly Complex[] end;

    /// <summary>The Doppler frequency that was set at each of the latest positions, if any, in a ring.</summary>
    private readonly double?[] changes = new double?[Latency + 1];

    /// <summary>The length of the present line. The first is the latency, and has the first taps throughout.</summary>
    private int length = Latency;

    public TapLines(ChannelStream taps)
    {
        this.taps = taps;
        DopplerHz = taps.DopplerHz;
        bookmark = new(taps);
        lines = new (Complex, Complex)[taps.Width];
        end = new Complex[taps.Width];
        taps.Read(end);
        StartLines();
    }

    /// <summary>The samples that have passed.</summary>
    public long Position { get; private set; }

    /// <summary>Those of them that lie in the present line.</summary>
    public int Done { get; private set; }

    /// <summary>The latest value that was set.</summary>
    public double DopplerHz { get; private set; }

    public ReadOnlySpan<(Complex Start, Complex Slope)> Lines => lines;

    public void ChangeSpeed(double dopplerHz)
    {
        if (taps.SpeedOf(dopplerHz) != taps.SpeedOf(DopplerHz))
        {
            DopplerHz = dopplerHz;
            changes[Position % changes.Length] = dopplerHz;
            length = Math.Min(length, Done + Latency);
        }
    }

    /// <summary>The samples that are left of the present line. Where there are none, it begins the next line.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Left()
    {
        if (Done == length)
        {
            BeginLine();
        }

        return length - Done;
    }

    [MethodImpl(AggressiveInlining)]
    public void Advance(int samples)
    {
        Done += samples;
        Position += samples;
    }

    [MethodImpl(Backends.HotLoop)]
    private void BeginLine()
    {
        long first = Position - Latency;
        if (changes[first % changes.Length] is { } dopplerHz)
        {
            changes[first % changes.Length] = null;
            bookmark.GoBack();
            taps.Skip(first - taps.Position);
            taps.DopplerHz = dopplerHz;
            bookmark.Move();
            taps.Read(end);
        }
        else if (taps.Position - bookmark.Position >= SamplesPerBookmark)
        {
            bookmark.Move();
        }

        length = LongestLine();
        for (int ahead = Math.Min(length, Latency); ahead > 0; ahead--)
        {
            length = changes[(first + ahead) % changes.Length] is null ? length : ahead;
        }

        Done = 0;
        StartLines();
        taps.Skip(length - 1);
        taps.Read(end);
        for (int tap = 0; tap < lines.Length; tap++)
        {
            lines[tap].Slope = (end[tap] - lines[tap].Start) * (1.0 / length);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private int LongestLine()
    {
        double periods = taps.Link.Period * taps.Speed;
        double ofFading = taps.Link.Channel.HasFastFading ? LongestLine(taps.Link, periods, gain: 1) : MaxLine;

        // The amplitude's logarithm moves this many times as far as the score does.
        double slope = taps.Link.Link.ShadowingNepers / 2;
        double ofScore = taps.Link.Score is { } score ? LongestLine(score, periods, Math.Max(1, slope)) : MaxLine;
        return (int)Math.Clamp(Math.Min(ofFading, ofScore), 1, MaxLine);
    }

    /// <summary>The samples that a line may span, for some processes whose errors are magnified by a gain.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double LongestLine(StreamLink processes, double periods, double gain)
    {
        Link link = processes.Link;
        double cycles = periods * Math.Max(link.Spectrum?.EdgeHz ?? 0, Math.Abs(link.LineOfSightDopplerHz));
        double decay = link.Spectrum is null ? periods * Math.Max(processes.Rates.InPhase, processes.Rates.Quadrature) : 0;
        return Math.Min(CyclesPerLine / (gain * cycles), CorrelationTimesPerLine / (gain * gain * decay));
    }

    [MethodImpl(AggressiveInlining)]
    private void StartLines()
    {
        for (int tap = 0; tap < lines.Length; tap++)
        {
            lines[tap].Start = end[tap];
        }
    }
}
