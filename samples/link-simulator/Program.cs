// A link simulator on FastFade's channel. It streams the gain of a moving radio, sends one packet in each slot, and counts the
// packets that are lost and the bursts of them. Its memory is constant, however long it runs.
using System.Numerics;
using FastFade;

const double SpeedKmh = 30, CarrierGhz = 3.5, Slot = 0.000125, MeanSnrDb = 25, Seconds = 600;
const int PacketBits = 256, SurvivedSlots = 3;

// A block of this many gains stays in the first-level cache.
const int BlockSlots = 1000;

// With the mean SNR as the channel's mean power, the squared gain of a slot is that slot's SNR.
double meanSnr = Math.Pow(10, MeanSnrDb / 10);
var channel = Channel.Rayleigh(meanPower: meanSnr, Spectrum.Clarke(Spectrum.DopplerHzOf(SpeedKmh, CarrierGhz)));
ChannelStream fading = new(channel, samplePeriod: Slot, new() { Seed = 1 });
NormalGenerator chance = new(seed: 1);

var gains = new Complex[BlockSlots];
double[] draws = new double[BlockSlots];
long packets = 0, lost = 0, bursts = 0, lostInARow = 0;
while (packets < Seconds / Slot)
{
    fading.Read(gains);
    chance.FillUniform(draws);
    for (int n = 0; n < BlockSlots; n++)
    {
        double snr = (gains[n].Real * gains[n].Real) + (gains[n].Imaginary * gains[n].Imaginary);
        bool isLost = draws[n] < PacketErrorRate(snr);
        lost += isLost ? 1 : 0;
        lostInARow = isLost ? lostInARow + 1 : 0;
        bursts += lostInARow == SurvivedSlots + 1 ? 1 : 0;
    }

    packets += BlockSlots;
}

Console.WriteLine($"Of {packets} packets, {lost} were lost, which is {(double)lost / packets:0.0000} of them.");
Console.WriteLine($"{bursts / Seconds:0.00} bursts a second had more than {SurvivedSlots} lost packets in a row.");

// A receiver that loses just the slots below one SNR needs no simulation, so it makes a check. At this SNR, half of the packets
// are lost. The two receivers differ, so the numbers are close and not equal.
double halfLostSnr = -Math.Log(2 * (1 - Math.Pow(0.5, 1.0 / PacketBits)));
FadeStatistics fades =
    FadeTime.Fades(channel, Threshold.FromEnvelope(Math.Sqrt(halfLostSnr)), Slot, new() { At = [SurvivedSlots * Slot] });
Console.WriteLine($"A hard threshold would lose {fades.Outage.Value:0.0000}, with {fades.Rows[0].Rate.Value:0.00} such bursts.");

// Uncoded differential BPSK, with independent errors in a packet's bits. Put your own receiver's curve here.
static double PacketErrorRate(double snr) => 1 - Math.Pow(1 - (Math.Exp(-snr) / 2), PacketBits);
