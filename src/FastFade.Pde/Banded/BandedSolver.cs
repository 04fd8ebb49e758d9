using FastFade.Core.Checks;
using FastFade.Pde.Banded;
using FastFade.Simd.Lanes;

namespace FastFade;

/// <summary>
/// Solves A·X = B for a banded matrix: factor once, then solve any number of right-hand sides together in SIMD.
/// Once the solver exists, no member allocates. Threads can solve at the same time, but not while one factors.
/// </summary>
/// <remarks>
/// The method is LU with row exchanges. A matrix whose rows are diagonally dominant needs none, and gets none.
/// The results are the same on every back end.
/// </remarks>
public sealed class BandedSolver
{
    /// <summary>2 GB of doubles, whose indices still fit an int.</summary>
    private const int MaxEntries = 1 << 28;

    private readonly BandedFactors factors;
    private bool isFactored;

    /// <summary>Creates the workspace for matrices of one shape.</summary>
    /// <param name="size">The number of rows and of columns.</param>
    /// <param name="lower">The diagonals below the main one: 1 for a tridiagonal matrix.</param>
    /// <param name="upper">The diagonals above it.</param>
    /// <param name="backend">The vector width.</param>
    public BandedSolver(int size, int lower, int upper, Backend backend = Backend.Auto)
    {
        Require.Count(size, 1, MaxEntries, "The size");
        Require.Count(lower, 0, MaxEntries, "The number of lower diagonals");
        Require.Count(upper, 0, MaxEntries, "The number of upper diagonals");
        Require.Count(size * ((2L * lower) + upper + 1), 1, MaxEntries, "The number of entries in the factors", nameof(size));
        Backend = Backends.Resolve(backend);
        factors = new(size, lower, upper);
    }

    /// <summary>The number of rows and of columns.</summary>
    public int Size => factors.Size;

    /// <summary>The back end in use.</summary>
    public Backend Backend { get; }

    internal BandedFactors Factors => factors;

    /// <summary>Factors a matrix, in place of the one before.</summary>
    /// <param name="rows">
    /// For each row i in turn, its entries from column i − lower to i + upper. Those outside the matrix are not read.
    /// </param>
    /// <exception cref="ArgumentException">The matrix is singular or not finite. The solver then holds no factors.</exception>
    public void Factor(ReadOnlySpan<double> rows)
    {
        int entries = Size * (factors.Lower + 1 + factors.Upper);
        Require.Count(rows.Length, entries, entries, "The number of entries", nameof(rows));
        isFactored = false;
        factors.Factor(rows);
        isFactored = true;
    }

    /// <summary>Solves for each column of a matrix that is stored row by row.</summary>
    /// <param name="rightHandSides">B, with <see cref="Size"/> rows. Its length gives the number of columns.</param>
    /// <param name="solutions">X, in the same layout. It may be the same span, but not overlap it otherwise.</param>
    /// <exception cref="InvalidOperationException">No matrix has been factored.</exception>
    [MethodImpl(Backends.HotLoop)]
    public void Solve(ReadOnlySpan<double> rightHandSides, Span<double> solutions)
    {
        if (!isFactored)
        {
            throw new InvalidOperationException("Factor a matrix before solving.");
        }

        int length = rightHandSides.Length;
        Require.That(length % Size == 0, nameof(rightHandSides), "The length must be a multiple of the matrix's size.");
        Require.Count(solutions.Length, length, length, "The length of the solutions", nameof(solutions));
        Require.That(
            !rightHandSides.Overlaps(solutions, out int offset) || offset == 0,
            nameof(solutions),
            "The two spans must be the same, or apart.");
        ForwardSubstitution forward = new(factors, rightHandSides, solutions, start: 0, end: Size);
        Backend.Run(new ByColumns<BothSubstitutions>(new(forward, new(factors, solutions))));
    }

    /// <summary>The first half of <see cref="Solve"/>, with no checks, for some rows. Calls must take them in order.</summary>
    [MethodImpl(Backends.HotLoop)]
    internal void SubstituteForward(ReadOnlySpan<double> rightHandSides, Span<double> solutions, int start, int end) =>
        Backend.Run(new ByColumns<ForwardSubstitution>(new(factors, rightHandSides, solutions, start, end)));

    /// <summary>The second half.</summary>
    [MethodImpl(Backends.HotLoop)]
    internal void SubstituteBack(Span<double> solutions) => Backend.Run(new ByColumns<BackSubstitution>(new(factors, solutions)));
}
