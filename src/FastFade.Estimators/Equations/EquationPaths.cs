using FastFade.Core.Checks;
using FastFade.Simd.Equations;

namespace FastFade;

/// <summary>
/// Many paths of a host's equation at one sample, advanced together in SIMD. Once it exists, no member allocates. It is not
/// thread-safe: give each thread its own.
/// </summary>
/// <remarks>
/// A path depends on the seed and its index alone, so any path of an estimate can be replayed here. A function of the equation
/// that throws, or that returns a number which is not finite, causes an <see cref="ArgumentException"/> that names it.
/// </remarks>
public sealed class EquationPaths
{
    private readonly EquationProblem problem;
    private readonly EquationBlock block;

    /// <summary>Creates paths 0 to <paramref name="paths"/> − 1, at sample 0.</summary>
    /// <param name="problem">A problem with a number of steps.</param>
    /// <param name="paths">The paths to hold, from 1 to 2^24. A few hundred stay in the first-level cache.</param>
    /// <param name="options">The seed, the back end, and the scheme, which is Euler's by default.</param>
    public EquationPaths(EquationProblem problem, int paths, SimulationOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        this.problem = problem;
        Paths = (int)Require.Count(paths, 1, PathBuffer.MaxCount, "The number of paths in a buffer");
        block = new(problem, paths, options ?? new());
        Reset();
    }

    /// <summary>The number of paths.</summary>
    public int Paths { get; }

    /// <summary>n: the paths are at time nΔt. It runs from 0 to N.</summary>
    public int Sample { get; private set; }

    /// <summary>One coordinate of every path, counted from 0. It is of use until the paths next move.</summary>
    public ReadOnlySpan<double> Coordinate(int coordinate)
    {
        Require.Count(coordinate, 0, problem.Equation.Dimensions - 1, "The coordinate");
        return block.Coordinate(coordinate).Span[..Paths];
    }

    /// <summary>Goes back to sample 0, with the paths from <paramref name="firstPath"/> on.</summary>
    public void Reset(long firstPath = 0)
    {
        block.Reset(Require.Count(firstPath, 0, RunOptions.MaxPaths, "The first path"), Paths);
        Sample = 0;
    }

    /// <summary>Moves every path to the next sample.</summary>
    /// <exception cref="InvalidOperationException">The paths are at the horizon.</exception>
    public void Advance()
    {
        PathBuffer.RequireRoom(Sample, problem.Window.Slots);
        for (int substep = 0; substep < problem.Substeps; substep++)
        {
            block.Draw();
            block.Move();
        }

        Sample++;
    }

    /// <summary>Moves every path to the next sample by the caller's noise, as when two grids share a Brownian path.</summary>
    /// <param name="normals">
    /// Independent standard normals for each substep in turn: those of coordinate 0 for all paths, and so on.
    /// </param>
    /// <exception cref="InvalidOperationException">The paths are at the horizon.</exception>
    public void Advance(ReadOnlySpan<double> normals)
    {
        PathBuffer.RequireRoom(Sample, problem.Window.Slots);
        int dimensions = problem.Equation.Dimensions;
        PathBuffer.RequireNormals(normals, (long)problem.Substeps * dimensions * Paths);
        for (int substep = 0; substep < problem.Substeps; substep++)
        {
            // The streams move on as well, so that a later step on their noise is the one it would have been.
            block.Draw();
            normals = block.Take(normals, Paths);
            block.Move();
        }

        Sample++;
    }
}
