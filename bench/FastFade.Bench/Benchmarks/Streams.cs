using BenchmarkDotNet.Attributes;
using FastFade.Bench.Common;
using FastFade.Bench.Peers;

namespace FastFade.Bench.Benchmarks;

/// <summary>
/// What a simulator calls, on one thread: streams of gains, new users, and a delay line beside IT++ and GNU Radio.
/// </summary>
public class Streams
{
    /// <summary>A stream is read in blocks that fit the first-level cache. A signal's block is one slot of 0.5 ms.</summary>
    private const int Gains = 1_000_000, GainBlock = 1000, SignalBlock = 15_360, Blocks = 10, Users = 100;

    private const double Period = 0.001, RateMhz = 30.72;

    private readonly Channel clarke = Channel.Rayleigh(meanPower: 1, Spectrum.Clarke(97));
    private readonly ChannelStream ofExponential = new(Channel.Rayleigh(meanPower: 1, rate: 100), Period);
    private readonly GainGenerator generator = new(Channel.Rayleigh(meanPower: 1, rate: 100), Period);
    private readonly ChannelStream ofClarke;
    private readonly DelayLine line = new(Problems.Tdlc300(), RateMhz);
    private readonly System.Numerics.Complex[] gains = new System.Numerics.Complex[GainBlock];
    private readonly float[] sent = new float[2 * SignalBlock], received = new float[2 * SignalBlock];

    public Streams()
    {
        ofClarke = new(clarke, Period);
        new NormalGenerator(seed: 1).Fill(sent);
    }

    [Benchmark]
    public double ExponentialStream() => MeanPower(() => ofExponential.Read(gains));

    [Benchmark]
    public double ExponentialGenerator() => MeanPower(() => generator.Read(gains));

    [Benchmark]
    public double ClarkeStream() => MeanPower(() => ofClarke.Read(gains));

    /// <summary>Each is made from the channel, and reads its first gain.</summary>
    [Benchmark]
    public double HundredUsers()
    {
        double sum = 0;
        for (int user = 0; user < Users; user++)
        {
            new ChannelStream(clarke, Period, new() { User = user }).Read(gains.AsSpan(0, 1));
            sum += Math.Pow(gains[0].Magnitude, 2);
        }

        return Problems.Expect(1, 0.5, sum / Users);
    }

    [Benchmark]
    public double DelayLine()
    {
        for (int block = 0; block < Blocks; block++)
        {
            line.Apply(sent, received);
        }

        return Faded(received.Take(GainBlock).Average(part => part * part));
    }

    [Benchmark, Peer("with_itpp_tdl.cpp")]
    public double DelayLineByItpp() => Faded(Peer.Ask("with_itpp_tdl.cpp", $"{Blocks}"));

    [Benchmark, Peer("with_gnuradio.py")]
    public double DelayLineByGnuRadio() => Faded(Peer.Ask("with_gnuradio.py", $"{Blocks}"));

    [Benchmark, Peer("delay_line_from_python.py")]
    public double DelayLineFromPython() => Faded(Peer.Ask("delay_line_from_python.py", $"{Blocks}"));

    /// <summary>
    /// A block is shorter than a fade, so its power can only be held to lie between 0 and 30 times the input's.
    /// </summary>
    private static double Faded(double powerGain) => Problems.Expect(15, 0.9999, powerGain);

    /// <summary>That of each block's first gain.</summary>
    private double MeanPower(Action readBlock)
    {
        double sum = 0;
        for (int done = 0; done < Gains; done += GainBlock)
        {
            readBlock();
            sum += Math.Pow(gains[0].Magnitude, 2);
        }

        return Problems.Expect(1, 0.25, sum * GainBlock / Gains);
    }
}
