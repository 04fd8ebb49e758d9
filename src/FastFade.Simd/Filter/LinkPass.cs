using FastFade.Core.Dynamics;
using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;
using FastFade.Simd.Processes;
using FastFade.Simd.Random;
using FastFade.Simd.Receivers;
using FastFade.Simd.Tallies;

namespace FastFade.Simd.Filter;

/// <summary>The pass in floats for a Gaussian link. It runs the link's own kernels, on floats.</summary>
internal sealed class LinkPass : IFloatPass
{
    private readonly LinkBlock block;
    private readonly LinkPaths paths;
    private readonly FadeCounter counter;
    private readonly int samples;

    public LinkPass(LinkSources sources, int samples, FadeQuantity quantity, Backend backend)
    {
        this.samples = samples;
        Random = new(2 * LinkBlock.UsualPaths, backend, Backends.Padded(LinkSources.StreamedSamples, Autoregression.BlockRows));
        IProcessStream StreamOf(int group) => sources[group].NewRoughStream(Random, samples, backend);
        block = new(sources, LinkBlock.UsualPaths, backend, inFloats: [.. Enumerable.Range(0, sources.Groups).Select(StreamOf)]);
        paths = new(sources.Link.Link, block, backend, Precision.Single);
        counter = new(quantity, LinkBlock.UsualPaths, backend, Precision.Single);
    }

    public RoughStreams Random { get; }

    public AlignedBuffer Thresholds => counter.Thresholds;

    public AlignedBuffer Counts => counter.Counts;

    public AlignedBuffer Nearest => counter.Nearest;

    /// <summary>The bound for a link's paths, or null where it has none.</summary>
    /// <remarks>
    /// The envelope is the length of a vector of scaled processes, or the largest of some such lengths. The antennas' mixing is
    /// orthogonal, so the envelope's error is at most the length of the vector of errors.
    /// </remarks>
    public static FloatBound? BoundFor(LinkSources sources, int samples)
    {
        GaussianLink link = sources.Link;
        if (!link.IsQuadratic)
        {
            return null;
        }

        double lineOfSight = link.Mean(0).Magnitude;
        double squaredError = 0;
        double squaredSize = 0;
        for (int process = 0; process < link.Processes; process++)
        {
            if (sources[process / link.Components].InFloats(samples) is not var (error, largest))
            {
                return null;
            }

            // The deviation, the mean and the scaled value are each rounded.
            double deviation = link.Deviation(process / link.ProcessesPerBranch, process % link.ProcessesPerBranch);
            double size = (deviation * largest) + (process < 2 ? lineOfSight : 0);
            squaredError += Math.Pow((deviation * error) + (2 * RoughNormals.Rounding * size), 2);
            squaredSize += size * size;
        }

        // The mixing sums L branches, and its shift of all of them is up to twice as long as the vector.
        double ofMixing = link.Sums > 1 ? 3 * (link.Sums + 4) * RoughNormals.Rounding * Math.Sqrt(squaredSize) : 0;
        double pairs = sources.Groups * (sources.First.NormalsFor(samples) / 2.0);
        return squaredSize <= FloatBound.LargestPower ? new(Math.Sqrt(squaredError) + ofMixing, link.Processes, pairs) : null;
    }

    public void Run(CancellationToken cancellation)
    {
        block.Restart();
        FadeCounter.Count(paths, samples, cancellation, counter);
    }
}
