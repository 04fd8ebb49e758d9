using System.Collections.Concurrent;
using FastFade.Bench.Common;
using FastFade.Core.Dynamics;
using FastFade.Core.Problems;
using FastFade.Core.Results;
using FastFade.Estimators.Equations;
using FastFade.Estimators.Gradients.Malliavin;
using FastFade.Estimators.RareEvents.Controls;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Estimators.RareEvents.Samplers;
using FastFade.Estimators.Simulation;
using FastFade.Pde.Backward;
using FastFade.Pde.Exact;
using FastFade.Pde.Projections;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;
using static FastFade.Bench.Benchmarks.Kernels;

namespace FastFade.Bench.Benchmarks;

/// <summary>What the <see cref="Kernels"/> work on, for one back end.</summary>
internal sealed class Workspaces
{
    /// <summary>They take longer to set up than a kernel does to time, so all kernels share them.</summary>
    private static readonly ConcurrentDictionary<Backend, Workspaces> Made = new();

    private readonly AlignedBuffer solutions = new(Size * Columns);

    private Workspaces(Backend backend)
    {
        WorkOptions options = new() { Backend = backend, Threads = 1 };
        FadeProblem rayleigh = Problems.TableOne();
        FadeProblem rice = Problems.Rice();
        FadeProblem nakagami = new(Channel.Nakagami(2.5, 1, 1), Threshold.FromEnvelope(0.5), 4, Steps);
        Block = new(PathShape.Plane, Paths, backend);
        Normals = new(seed: 1, backend);
        Block.Reset(seed: 1, firstPath: 0, Paths);
        Normals.Fill(RightHandSides.Span);
        Components = new(rayleigh, Paths, options);
        ExactPower = new(nakagami, Paths, options);
        Milstein = new(nakagami, Paths, options with { Scheme = Scheme.Milstein });
        Projected = new(rice, Paths, options with { Projection = Projection.Exact });
        Rayleigh = (new(rayleigh, options), new(rayleigh));
        Rice = (new(rice, options), new(rice));
        Doubles = (Problems.SamplerInDoubles(rayleigh, options), new(rayleigh));
        Longest = (new(rayleigh, new DistributionOptions { Backend = backend, Quantity = FadeQuantity.Longest }), new(rayleigh));
        EquationProblem byHand = RayleighByHand.TableOne();
        HostsEquation = (new(byHand, RayleighByHand.Level, options), new(byHand.Window));
        FadeProblem clarke = Problems.Clarke(-20);
        Clarke = (new(clarke, options), new(clarke));
        FadeProblem wideband = Problems.WidebandWindow();
        Wideband = (new(wideband, options), new(wideband));
        Single = (new(rayleigh, options with { Precision = Precision.Single }), new(rayleigh));

        RareEvent rare = new(rayleigh, 96, Steppers.Exact(rayleigh), options);
        Island = new(rare, GuidedControl.ForIslands(rare, CancellationToken.None), Paths);
        GaussianPair pair = rayleigh.Channel.RequirePair(nameof(rayleigh));
        ChainRule chainRule = new(rayleigh, pair, Enum.GetValues<Parameter>().Take(ProblemParameters.Basic));
        Gradients = new(rayleigh, chainRule, MeanWeights.Laws(rayleigh, pair), options);
        Tridiagonal = Factored(1, backend);
        SevenBands = Factored(3, backend);
        Backward = new(
            new RadialModel(rayleigh, ProjectedPower.Of(rayleigh, Projection.Exact)),
            fineness: 16,
            backend,
            CancellationToken.None);
        Envelope = ChainOf(rayleigh);
        Plane = ChainOf(rice);
        Matrix =
            (new(MatrixRows, row => (row, row + Band), (_, _) => 1.0 / Band), new(CountRow.Width * ((2 * MatrixRows) + Band)));
        Matrix.Rows.Span.Fill(1);
    }

    public PathBlock Block { get; }

    public NormalGenerator Normals { get; }

    public AlignedBuffer RightHandSides { get; } = new(Size * Columns);

    public Span<double> Solutions => solutions.Span;

    public PathBuffer Components { get; }

    public PathBuffer ExactPower { get; }

    public PathBuffer Milstein { get; }

    public PathBuffer Projected { get; }

    public (FadeSampler, FadeCounts) Rayleigh { get; }

    public (FadeSampler, FadeCounts) Rice { get; }

    public (FadeSampler, FadeCounts) Doubles { get; }

    public (EquationSampler, FadeCounts) HostsEquation { get; }

    public (FadeSampler, FadeCounts) Longest { get; }

    public (FadeSampler, FadeCounts) Clarke { get; }

    public (FadeSampler, FadeCounts) Wideband { get; }

    public (FadeSampler, FadeCounts) Single { get; }

    public Island Island { get; }

    public MeanWeights Gradients { get; }

    public RunningMoments[] Moments { get; } = new RunningMoments[1 + ProblemParameters.Basic];

    public BandedSolver Tridiagonal { get; }

    public BandedSolver SevenBands { get; }

    public BackwardEquation Backward { get; }

    public (Chain, AlignedBuffer) Envelope { get; }

    public (Chain, AlignedBuffer) Plane { get; }

    public (BandMatrix Band, AlignedBuffer Rows) Matrix { get; }

    public static Workspaces Of(Backend backend) => Made.GetOrAdd(backend, width => new(width));

    private static BandedSolver Factored(int band, Backend backend)
    {
        int width = (2 * band) + 1;
        BandedSolver solver = new(Size, band, band, backend);
        solver.Factor([.. Enumerable.Range(0, Size * width).Select(entry => entry % width == band ? width : -1.0)]);
        return solver;
    }

    private static (Chain, AlignedBuffer) ChainOf(FadeProblem problem)
    {
        Chain chain = StateSpace.Of(problem, Scheme.Exact).Build(Resolution.For(1e-9, Steps));
        return (chain, new(CountRow.Width * (chain.Rows + chain.ScratchRows)));
    }
}
