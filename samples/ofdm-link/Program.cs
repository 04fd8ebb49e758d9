// An OFDM link through FastFade's delay line: uncoded QPSK on the 300 subcarriers of a 5 MHz carrier, over the profile EVA.
// The receiver knows the channel, from a stream of the same user. Its bit error rate is set beside the closed form.
using System.Numerics;
using FastFade;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;

const double SampleRateMhz = 7.68, SnrDb = 10;
const int FftSize = 512, Prefix = 36, Subcarriers = 300, SymbolSamples = Prefix + FftSize;

// Many users with a few symbols each are independent trials, which give the result an error.
const int Users = 4000, Symbols = 3;

// A fractional delay rings on both sides. So the receiver's window begins this early, in the part of the prefix that EVA spares.
const int Early = 8;

var channel = Channel.Rayleigh(meanPower: 1, Spectrum.Clarke(Spectrum.DopplerHzOf(speedKmh: 30, carrierGhz: 3.5)))
    .WithProfile(DelayProfile.Standard(StandardProfile.Eva), bandwidthMhz: 4.5);
int[] bins = [.. Enumerable.Range(-Subcarriers / 2, Subcarriers)];
double[] frequenciesMhz = [.. bins.Select(bin => bin * SampleRateMhz / FftSize)];
ChannelStream responses = new(channel, samplePeriod: 1e-6 / SampleRateMhz, new() { FrequenciesMhz = frequenciesMhz });
NormalGenerator data = new(seed: 1);

var (rate, deviation) = Enumerable.Range(0, Users).Select(BitErrorRateOf).MeanStandardDeviation();
Console.WriteLine($"The bit error rate is {rate:0.00000} +- {deviation / Math.Sqrt(Users):0.00000}.");

// The signal's power lies on some of the bins, and the noise on all. A subcarrier has two bits.
double snrOfBit = Math.Pow(10, SnrDb / 10) * FftSize / Subcarriers / 2;
Console.WriteLine($"Rayleigh fading's closed form is {(1 - Math.Sqrt(snrOfBit / (1 + snrOfBit))) / 2:0.00000}.");

double BitErrorRateOf(int user)
{
    DelayLine line = new(channel, SampleRateMhz, SnrDb, new() { User = user });
    Complex[][] sent = [.. Enumerable.Range(0, Symbols).Select(_ => RandomQpsk())];
    Complex[] signal = [.. sent.SelectMany(Modulate), .. new Complex[line.Latency]];
    line.Apply(signal, signal);

    ChannelStream known = responses.ForUser(user);
    var gains = new Complex[Subcarriers];
    int errors = 0;
    for (int symbol = 0; symbol < Symbols; symbol++)
    {
        // The gains are those at the middle of the window.
        int first = (symbol * SymbolSamples) + Prefix - Early;
        known.Skip(first + (FftSize / 2) - known.Position);
        known.Read(gains);
        Complex[] received = Demodulate(signal.AsSpan(line.Latency + first, FftSize));
        for (int k = 0; k < Subcarriers; k++)
        {
            Complex equalised = received[k] / gains[k];
            errors += equalised.Real * sent[symbol][k].Real < 0 ? 1 : 0;
            errors += equalised.Imaginary * sent[symbol][k].Imaginary < 0 ? 1 : 0;
        }
    }

    return errors / (2.0 * Symbols * Subcarriers);
}

Complex[] RandomQpsk()
{
    double[] normals = new double[2 * Subcarriers];
    data.Fill(normals);
    return [.. normals.Chunk(2).Select(pair => new Complex(Math.Sign(pair[0]), Math.Sign(pair[1])) / Math.Sqrt(2))];
}

// One symbol with its cyclic prefix, at a mean power of 1.
Complex[] Modulate(Complex[] values)
{
    var samples = new Complex[FftSize];
    foreach (var (bin, value) in bins.Zip(values))
    {
        samples[(bin + FftSize) % FftSize] = value / Math.Sqrt(Subcarriers);
    }

    Fourier.Inverse(samples, FourierOptions.NoScaling);
    return [.. samples[^Prefix..], .. samples];
}

// The early samples belong at the window's end, since the prefix is cyclic.
Complex[] Demodulate(ReadOnlySpan<Complex> window)
{
    Complex[] samples = [.. window[Early..], .. window[..Early]];
    Fourier.Forward(samples, FourierOptions.NoScaling);
    return [.. bins.Select(bin => samples[(bin + FftSize) % FftSize])];
}
