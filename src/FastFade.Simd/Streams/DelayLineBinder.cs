using FastFade.Core.Binding;
using FastFade.Core.Catalogue;

namespace FastFade.Simd.Streams;

/// <summary>Builds a delay line from its settings, for the command, C and Python.</summary>
internal static class DelayLineBinder
{
    public static DelayLine ToDelayLine(this GivenSettings given, double sampleRateMhz)
    {
        if (given.Has(ProblemSettings.SamplePeriod))
        {
            throw ProblemSettings.SamplePeriod.Refusal($"A signal has a rate. Give {given.Spell(StreamSettings.SampleRateMhz)}.");
        }

        Channel channel = given.ToStreamedChannel(needsBand: false);
        return new(channel, sampleRateMhz, given.Number(StreamSettings.SnrDb), given.ToStreamOptions());
    }
}
