using FastFade.Simd.Lanes;
using FastFade.Simd.Matrices;
using FastFade.Simd.Processes;
using FastFade.Simd.Random;

namespace FastFade.Estimators.RareEvents.RunTilts;

/// <summary>
/// The few combinations of a source's normals on which a run of samples depends. They are orthonormal, so they are standard
/// normals themselves, and independent of all the rest.
/// </summary>
/// <remarks>
/// It reads the source's own linear map, so whatever is built on it is exact for the paths that the source makes. The first
/// coordinate is the run's last faded sample, along which <see cref="TiltedRuns"/> integrates.
/// </remarks>
internal sealed class RunBasis
{
    /// <summary>
    /// A sample whose deviation, given the coordinates so far, is below this is determined by them to within rounding.
    /// </summary>
    private const double Settled = 1e-13;

    private readonly List<double[]> directions = [];

    /// <param name="source">The source.</param>
    /// <param name="components">Its components.</param>
    /// <param name="samples">Its first samples. The last of them is the clear one.</param>
    /// <param name="backend">The vector width.</param>
    public RunBasis(ProcessSource source, int components, int samples, Backend backend)
    {
        double[][][] rows = WeightsOf(source, components, samples, backend);
        double[][] faded = [.. rows.SelectMany(component => component[..^1].Reverse()).Select(row => row.ToArray())];
        double[][] clear = [.. rows.Select(component => component[^1].ToArray())];
        double[][] all = [.. faded, .. clear];
        Add(faded[0], all);
        MinVariance = TakeUp(faded, all);
        MinVariance = directions.Count < faded.Length ? 0 : MinVariance;
        TakeUp(clear, all);
        double[] InBasis(double[] row) => [.. directions.Select(direction => Cholesky.Dot(row, direction))];
        Weights = [.. rows.SelectMany(component => component).Select(InBasis)];
        Samples = new(Weights.Length, Size, (row, column) => Weights[row][column]);
    }

    public int Size => directions.Count;

    public int Normals => directions[0].Length;

    /// <summary>Each sample's weights on the coordinates, for one component after another.</summary>
    public double[][] Weights { get; }

    /// <summary>The same as a matrix.</summary>
    public TiledMatrix Samples { get; }

    /// <summary>The least variance that a faded sample has left, given the others.</summary>
    public double MinVariance { get; }

    /// <summary>
    /// Each first sample's weights on a source's normals, for each component: its answer to one normal at a time.
    /// </summary>
    public static double[][][] WeightsOf(ProcessSource source, int components, int samples, Backend backend)
    {
        int normals = source.NormalsFor(samples);
        int paths = Backends.Padded(normals);
        AlignedBuffer identity = new(normals * paths);
        for (int n = 0; n < normals; n++)
        {
            identity.Span[(n * paths) + n] = 1;
        }

        RandomStreams unused = new(paths, backend);
        unused.Seed(seed: 0, firstPath: 0, paths);
        IProcessStream stream = source.NewStream(new(unused, paths, identity), backend);
        stream.Restart();
        int length = source.ChunkSamples;
        AlignedBuffer chunk = new(components * length * paths);
        double[][][] weights = [.. Enumerable.Range(0, components).Select(_ => new double[samples][])];
        for (int sample = 0; sample < samples; sample++)
        {
            if (sample % length == 0)
            {
                stream.Next(chunk);
            }

            for (int component = 0; component < components; component++)
            {
                weights[component][sample] = [.. chunk.Span.Slice(((component * length) + (sample % length)) * paths, normals)];
            }
        }

        return weights;
    }

    /// <summary>
    /// The matrix that takes the coordinates and then fresh normals, and gives normals which have those coordinates.
    /// </summary>
    public TiledMatrix Conditioning()
    {
        double[][] ofNormal =
            [.. Enumerable.Range(0, Normals).Select(n => directions.Select(direction => direction[n]).ToArray())];
        double OfFresh(int row, int column) => (row == column ? 1 : 0) - Cholesky.Dot(ofNormal[row], ofNormal[column]);
        return new(Normals, Size + Normals, (row, column) => column < Size ? ofNormal[row][column] : OfFresh(row, column - Size));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Remove(double[] direction, double[] row)
    {
        double share = Cholesky.Dot(row, direction);
        for (int n = 0; n < row.Length; n++)
        {
            row[n] -= share * direction[n];
        }
    }

    /// <summary>
    /// Gram and Schmidt's process, with the row of the largest remaining norm as each pivot. It gives the last one's variance.
    /// </summary>
    private double TakeUp(double[][] candidates, double[][] all)
    {
        double min = 1;
        while (directions.Count < Normals)
        {
            double[] pivot = candidates.MaxBy(row => Cholesky.Dot(row, row))!;
            double variance = Cholesky.Dot(pivot, pivot);
            if (variance < Settled * Settled)
            {
                break;
            }

            min = variance;
            Add(pivot, all);
        }

        return min;
    }

    private void Add(double[] pivot, double[][] all)
    {
        // What is left of a row may be mostly rounding, which a second pass makes orthogonal again.
        double[] direction = [.. pivot];
        directions.ForEach(earlier => Remove(earlier, direction));
        double length = Math.Sqrt(Cholesky.Dot(direction, direction));
        direction = Array.ConvertAll(direction, weight => weight / length);
        directions.Add(direction);
        Array.ForEach(all, row => Remove(direction, row));
    }
}
