using BenchmarkDotNet.Attributes;
using FastFade.Estimators.Gradients.Malliavin;
using FastFade.Pde.Backward;
using FastFade.Pde.Exact;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Bench.Benchmarks;

/// <summary>
/// Each hot loop on each back end, in a workspace that exists already. A call is short enough for the gate to take turns,
/// and must allocate nothing. Its category names its operation.
/// </summary>
public class Kernels
{
    /// <summary>The operation of a benchmark that includes its set-up, and so may allocate.</summary>
    internal const string WholeSolve = "solve";

    /// <summary>The operation of a banded solve: one entry of one solution.</summary>
    internal const string SolvedValue = "solved value";

    internal const int Paths = 256, Steps = 100, PathSteps = Paths * Steps, Size = 720, Columns = 32;

    /// <summary>About the shape of the exact solver's matrix for the main job.</summary>
    internal const int MatrixRows = 156, Band = 64, Products = MatrixRows * Band * CountRow.Width;

    private const string PathStep = "path-step";

    private Workspaces? made;

    public static IEnumerable<Backend> Available => Machine.AvailableBackends;

    [ParamsSource(nameof(Available))]
    public Backend Backend { get; set; }

    private Workspaces Made => made ?? throw new InvalidOperationException("The set-up has not run.");

    [GlobalSetup]
    public void SetUp() => made = Workspaces.Of(Backend);

    [Benchmark(OperationsPerInvoke = PathSteps), BenchmarkCategory("word")]
    public double Generator()
    {
        Backend.Run(new Words(Made.Block.Random, Made.Block.State[0]));
        return Made.Block.State[0].Span[0];
    }

    [Benchmark(OperationsPerInvoke = Size * Columns), BenchmarkCategory("normal")]
    public double Normals()
    {
        Made.Normals.Fill(Made.Solutions);
        return Made.Solutions[0];
    }

    [Benchmark(OperationsPerInvoke = PathSteps), BenchmarkCategory(PathStep)]
    public double ComponentStep() => Walk(Made.Components);

    [Benchmark(OperationsPerInvoke = PathSteps), BenchmarkCategory(PathStep)]
    public double ExactPowerStep() => Walk(Made.ExactPower);

    [Benchmark(OperationsPerInvoke = PathSteps), BenchmarkCategory(PathStep)]
    public double MilsteinStep() => Walk(Made.Milstein);

    [Benchmark(OperationsPerInvoke = PathSteps), BenchmarkCategory(PathStep)]
    public double ProjectedStep() => Walk(Made.Projected);

    [Benchmark(OperationsPerInvoke = PathSteps), BenchmarkCategory(PathStep)]
    public double FusedRayleigh() => Count(Made.Rayleigh);

    [Benchmark(OperationsPerInvoke = PathSteps), BenchmarkCategory(PathStep)]
    public double FusedRice() => Count(Made.Rice);

    [Benchmark(OperationsPerInvoke = PathSteps), BenchmarkCategory(PathStep)]
    public double FusedDoubles() => Count(Made.Doubles);

    [Benchmark(OperationsPerInvoke = PathSteps), BenchmarkCategory(PathStep)]
    public double HostsEquation()
    {
        var (sampler, counts) = Made.HostsEquation;
        sampler.Run(firstPath: 0, Paths, counts, CancellationToken.None);
        return counts.Paths;
    }

    [Benchmark(OperationsPerInvoke = PathSteps), BenchmarkCategory(PathStep)]
    public double FusedLongest() => Count(Made.Longest);

    [Benchmark(OperationsPerInvoke = PathSteps), BenchmarkCategory(PathStep)]
    public double ClarkeWindow() => Count(Made.Clarke);

    [Benchmark(OperationsPerInvoke = Paths), BenchmarkCategory("window")]
    public double WidebandWindow() => Count(Made.Wideband);

    [Benchmark(OperationsPerInvoke = PathSteps), BenchmarkCategory(PathStep)]
    public double FusedSingle() => Count(Made.Single);

    [Benchmark(OperationsPerInvoke = PathSteps), BenchmarkCategory(PathStep)]
    public double GuidedIsland() => Made.Island.LogEstimate(0, CancellationToken.None);

    [Benchmark(OperationsPerInvoke = MeanWeights.Paths * Steps), BenchmarkCategory(PathStep)]
    public double SevenGradients()
    {
        Made.Gradients.Run(0, MeanWeights.Paths, Made.Moments);
        return Made.Moments[0].Mean;
    }

    [Benchmark(OperationsPerInvoke = Size * Columns), BenchmarkCategory(SolvedValue)]
    public double TridiagonalSolve() => Solve(Made.Tridiagonal);

    [Benchmark(OperationsPerInvoke = Size * Columns), BenchmarkCategory(SolvedValue)]
    public double SevenBandSolve() => Solve(Made.SevenBands);

    /// <summary>The core's peak, to set the next benchmark against.</summary>
    [Benchmark(OperationsPerInvoke = Products), BenchmarkCategory("multiply-add")]
    public double FmaPeak()
    {
        Backend.Run(new FmaChains(Made.Block.State[0], Products));
        return Made.Block.State[0].Span[0];
    }

    [Benchmark(OperationsPerInvoke = Products), BenchmarkCategory("multiply-add")]
    public double ExactMatrixProduct()
    {
        Span<CountRow> rows = CountRow.In(Made.Matrix.Rows);
        Made.Matrix.Band.Multiply(Backend, rows, rows[(MatrixRows + Band)..]);
        return rows[^1][0];
    }

    [Benchmark, BenchmarkCategory("step of 16 counts")]
    public double ExactRayleighStep() => Step(Made.Envelope);

    [Benchmark, BenchmarkCategory("step of 16 counts")]
    public double ExactRiceStep() => Step(Made.Plane);

    [Benchmark, BenchmarkCategory(WholeSolve)]
    public double BackwardSolve() =>
        Made.Backward.LastDiagonal(CharacteristicMesh.Triangle(4, Steps), Made.Backward.Generators(1, 1), threads: 1)[0];

    private static double Walk(PathBuffer paths)
    {
        paths.Reset();
        while (paths.Sample < Steps)
        {
            paths.Advance();
        }

        return paths.Sample;
    }

    private static double Count((FadeSampler Sampler, FadeCounts Counts) job)
    {
        job.Sampler.Run(0, Paths, job.Counts);
        return job.Counts.Paths;
    }

    private double Solve(BandedSolver solver)
    {
        solver.Solve(Made.RightHandSides.Span, Made.Solutions);
        return Made.Solutions[0];
    }

    private double Step((Chain Chain, AlignedBuffer Rows) job)
    {
        Span<CountRow> rows = CountRow.In(job.Rows);
        job.Rows.Span[..(job.Chain.Rows * CountRow.Width)].Fill(1);
        job.Chain.Step(Backend, rows[..job.Chain.Rows], rows[job.Chain.Rows..], isApproaching: false);
        return rows[0][0];
    }

    private readonly struct Words(RandomStreams random, AlignedBuffer output) : IKernel
    {
        [System.Runtime.CompilerServices.MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> sums = output.As<V>(Paths);
            for (int n = 0; n < sums.Length; n++)
            {
                Xoshiro<V> stream = random.As<V>()[n];
                V sum = default;
                for (int step = 0; step < Steps; step++)
                {
                    sum ^= stream.Next();
                }

                sums[n] = sum;
            }
        }
    }
}
