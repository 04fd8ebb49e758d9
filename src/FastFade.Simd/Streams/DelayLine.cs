using System.Numerics;
using System.Runtime.InteropServices;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Special;
using FastFade.Simd.Lanes;
using FastFade.Simd.Streams;

namespace FastFade;

/// <summary>Passes a complex signal through a channel, from each transmit antenna to each branch, and can add noise.</summary>
/// <remarks>
/// Its taps are those of a <see cref="ChannelStream"/> with the same seed, user, sample period and changes of speed. The
/// delays may be any part of a sample, and the error is below −55 dB across the middle 80% of the band. It computes in floats.
/// The output does not depend on the back end, nor on the lengths of the blocks, and no block allocates. It is not thread-safe.
/// </remarks>
public sealed class DelayLine
{
    /// <summary>A piece's points and sums then stay in the first-level cache.</summary>
    private const int MaxPiece = 512;

    /// <summary>The longest delay, in samples. An antenna's history then takes 64 MB.</summary>
    private const double MaxDelay = 1 << 20;

    /// <summary>Floats hold the products of such a power's gains with any usual signal.</summary>
    private const double MaxPower = 1e30;

    private readonly ChannelStream taps;
    private readonly TapLines gains;
    private readonly FractionalDelay[] delays;
    private readonly SignalHistory[] signals;
    private readonly CountedNormals[] noises;
    private readonly double noiseDeviation;
    private readonly AlignedBuffer sums = new(MaxPiece), noise = new(2 * MaxPiece);

    /// <summary>Creates a line that holds only zeros.</summary>
    /// <param name="channel">A stationary channel with a phase, with one try and no hops or interferer. It may be flat.</param>
    /// <param name="sampleRateMhz">The rate of the signal's samples.</param>
    /// <param name="snrDb">
    /// Adds white noise to each branch, this far below the channel's mean power. So it is the mean SNR of a signal whose power is
    /// 1 over all its antennas. Null adds none.
    /// </param>
    /// <param name="options">The seed, the user and the back end.</param>
    public DelayLine(Channel channel, double sampleRateMhz, double? snrDb = null, StreamOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(channel);
        const double HzPerMhz = 1e6, SamplesPerMhzNs = 1e-3;
        double period = 1 / (HzPerMhz * StreamSettings.SampleRateMhz.Check(sampleRateMhz, nameof(sampleRateMhz)));
        RequireOneSignal(channel);
        taps = new(channel, period, (options ?? new()) with { Output = StreamOutput.Taps, FrequenciesMhz = null });
        double longest = SamplesPerMhzNs * sampleRateMhz * taps.DelaysNs.Max();
        Require.That(
            longest <= MaxDelay,
            nameof(sampleRateMhz),
            $"The longest delay would be {Require.Show(longest, 3)} samples, and a delay line holds {MaxDelay}.");
        delays = [.. taps.DelaysNs.Select(delay => FractionalDelay.Of(SamplesPerMhzNs * sampleRateMhz * delay))];
        Transmitters = channel.Link.Arrays.Transmitters;
        Branches = channel.Branches;
        signals = [.. Enumerable.Range(0, Transmitters).Select(_ => new SignalHistory(delays, MaxPiece, taps.Backend))];
        CountedNormals NoiseOf(int branch) => new(taps.Seed, taps.User, CountedNormals.FirstOfNoise + branch);
        noises = [.. Enumerable.Range(0, Branches).Select(NoiseOf)];
        double share = snrDb is { } snr ? Portable.FromDecibels(-StreamSettings.SnrDb.Check(snr, nameof(snrDb))) : 0;
        noiseDeviation = Math.Sqrt(share * channel.MeanPower / 2);
        gains = new(taps);
    }

    /// <summary>The antennas in each sample of the input.</summary>
    public int Transmitters { get; }

    /// <summary>The antennas in each sample of the output.</summary>
    public int Branches { get; }

    /// <summary>The samples by which the output is late. The output's sample n + Latency has the taps of sample n.</summary>
    public int Latency { get; } = FractionalDelay.Latency;

    /// <summary>As <see cref="ChannelStream.DopplerHz"/>. A new value applies from the input's next sample on.</summary>
    public double DopplerHz
    {
        get => gains.DopplerHz;
        set => gains.ChangeSpeed(value);
    }

    /// <summary>It is read ahead of the signal, so its position and speed are not the line's.</summary>
    internal ChannelStream Taps => taps;

    /// <summary>The samples that have passed.</summary>
    internal long Position => gains.Position;

    /// <summary>Passes the next block of the signal.</summary>
    /// <param name="input">For each sample, the value of one transmit antenna after another.</param>
    /// <param name="output">The same for the branches. It may be the input itself, where those are as many.</param>
    public void Apply(ReadOnlySpan<Complex> input, Span<Complex> output) =>
        Pass(MemoryMarshal.Cast<Complex, double>(input), MemoryMarshal.Cast<Complex, double>(output));

    /// <summary>The same, where each value is I and then Q as floats.</summary>
    public void Apply(ReadOnlySpan<float> input, Span<float> output) => Pass(input, output);

    private static void RequireOneSignal(Channel channel)
    {
        Link link = channel.Link;
        Require.That(
            channel.HasPhase, "model", $"The {channel.Model.Word()} model has no phase to give a signal. Use the rice model.");
        Require.That(link.Tries.Count == 1, "repetitions", "A delay line passes the signal as it is. Repeat the signal itself.");
        Require.That(link.Tries.Hops == 1, "hops", "A delay line has one band. Shift the signal itself.");
        Require.That(link.InterfererDb is null, "interferer-db", "Pass its signal as another user's, and add the two.");
        Require.InRange(channel.MeanPower, 1 / MaxPower, MaxPower, "For a delay line, the mean power", "power");
    }

    [MethodImpl(Backends.HotLoop)]
    private void Pass<T>(ReadOnlySpan<T> input, Span<T> output)
        where T : unmanaged, IFloatingPoint<T>
    {
        int inNumbers = 2 * Transmitters, outNumbers = 2 * Branches;
        int samples = SamplesOf(input, output);
        for (int first = 0; first < samples;)
        {
            int count = Math.Min(Math.Min(MaxPiece, gains.Left()), samples - first);
            for (int antenna = 0; antenna < signals.Length; antenna++)
            {
                signals[antenna].Add(input[((first * inNumbers) + (2 * antenna))..], inNumbers, count);
            }

            for (int branch = 0; branch < Branches; branch++)
            {
                SumTaps(branch, count);
                AddNoise(branch, count);
                Span<T> own = output[((first * outNumbers) + (2 * branch))..];
                Interleaving.Join(sums.Floats[..count], sums.Floats.Slice(MaxPiece, count), own, outNumbers);
            }

            first += count;
            gains.Advance(count);
        }
    }

    private int SamplesOf<T>(ReadOnlySpan<T> input, Span<T> output)
    {
        var (samples, rest) = Math.DivRem(input.Length, 2 * Transmitters);
        if (rest != 0)
        {
            throw Require.Refusal(nameof(input), $"It ends inside a sample, which has I and Q of {Transmitters} antennas.");
        }

        if (output.Length != 2L * Branches * samples)
        {
            throw Require.Refusal(nameof(output), $"It must hold the input's {samples} samples, each of {Branches} branches.");
        }

        bool isApart = !input.Overlaps(output, out int offset) || (offset == 0 && Branches == Transmitters);
        Require.That(isApart, nameof(output), "It overlaps the input. It must be the very same memory, or none of it.");
        return samples;
    }

    [MethodImpl(Backends.HotLoop)]
    private void SumTaps(int branch, int samples)
    {
        int padded = Backends.Padded(samples, SignalHistory.Slack);
        sums.Floats[..padded].Clear();
        sums.Floats.Slice(MaxPiece, padded).Clear();
        for (int antenna = 0; antenna < signals.Length; antenna++)
        {
            var own = gains.Lines.Slice(((branch * signals.Length) + antenna) * delays.Length, delays.Length);
            taps.Backend.Run(Precision.Single, new TapFilter(signals[antenna], delays, own, gains.Done, padded, sums));
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private void AddNoise(int branch, int samples)
    {
        if (noiseDeviation == 0)
        {
            return;
        }

        int padded = Backends.Padded(samples);
        noises[branch].Fill(taps.Backend, Position, noise.Slice(0, padded), noise.Slice(MaxPiece, padded));
        Span<float> own = sums.Floats;
        ReadOnlySpan<double> normals = noise.Span;
        for (int sample = 0; sample < samples; sample++)
        {
            own[sample] += (float)(noiseDeviation * normals[sample]);
            own[MaxPiece + sample] += (float)(noiseDeviation * normals[MaxPiece + sample]);
        }
    }
}
