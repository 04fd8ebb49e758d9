using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using FastFade.Bench.Common;
using FastFade.Bench.Peers;

namespace FastFade.Bench.Benchmarks;

/// <summary>A tridiagonal system with one right-hand side, by <see cref="BandedSolver"/> and by plain Thomas loops.</summary>
public class OneSystem
{
    private const int Size = Kernels.Size;

    /// <summary>The matrix has 3 on its diagonal and −1 beside it. Far from its ends, the solution for all ones is 1.</summary>
    private readonly double[] rows = [.. Enumerable.Range(0, 3 * Size).Select(entry => entry % 3 == 1 ? 3.0 : -1.0)];

    private readonly double[] ones = [.. Enumerable.Repeat(1.0, Size)];
    private readonly double[] solution = new double[Size], uppers = new double[Size], inverses = new double[Size];
    private readonly BandedSolver solver = new(Size, lower: 1, upper: 1);

    public OneSystem()
    {
        FactorAndSolve();
        FactorAndSolveByThomas();
    }

    [Benchmark]
    public double Solve()
    {
        solver.Solve(ones, solution);
        return Checked();
    }

    [Benchmark]
    public double FactorAndSolve()
    {
        solver.Factor(rows);
        return Solve();
    }

    /// <summary>It uses the pivots that the loop below has kept.</summary>
    [Benchmark, Peer, MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SolveByThomas()
    {
        double value = 0;
        for (int row = 0; row < Size; row++)
        {
            value = (ones[row] - (rows[3 * row] * value)) * inverses[row];
            solution[row] = value;
        }

        return SubstituteBack();
    }

    [Benchmark, Peer, MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double FactorAndSolveByThomas()
    {
        double upper = 0, value = 0;
        for (int row = 0; row < Size; row++)
        {
            double lower = rows[3 * row];
            double inverse = 1 / (rows[(3 * row) + 1] - (lower * upper));
            upper = rows[(3 * row) + 2] * inverse;
            value = (ones[row] - (lower * value)) * inverse;
            inverses[row] = inverse;
            uppers[row] = upper;
            solution[row] = value;
        }

        return SubstituteBack();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SubstituteBack()
    {
        double value = 0;
        for (int row = Size - 1; row >= 0; row--)
        {
            value = solution[row] - (uppers[row] * value);
            solution[row] = value;
        }

        return Checked();
    }

    private double Checked() => Problems.Expect(1, 1e-12, solution[Size / 2]);
}
