using FastFade.Core.Special;
using FastFade.Estimators.RareEvents.RunTilts;
using FastFade.Simd.Lanes;
using FastFade.Simd.Matrices;
using FastFade.Simd.Processes;

namespace FastFade.Estimators.RareEvents.Messages;

/// <summary>
/// The principal axes in time of an event's messages: the few combinations of a process's normals that make them.
/// </summary>
/// <remarks>
/// It reads the source's own linear map, so it is exact for the paths that the source makes. The span's axes come first, and then
/// those that only the message after it needs.
/// </remarks>
internal sealed class MessageAxes
{
    /// <summary>An axis of less variance is left out. That is −130 dB, and well above the rounding of a covariance.</summary>
    public const double Noise = 1e-13;

    /// <summary>Each axis, as weights on the source's normals.</summary>
    private readonly double[][] directions;

    public MessageAxes(MessageEvent rare, LinkSources window, Backend backend)
    {
        Window = window;
        int components = window.Link.Components;
        int perMessage = rare.Link.Link.Tries.Count;
        int ofSpan = rare.Span * perMessage;
        double[][][] rows = RunBasis.WeightsOf(window.First, components, rare.Messages * perMessage, backend);
        double[][] ofLost = PrincipalAxes([.. rows.SelectMany(component => component[..ofSpan])]);
        double[][] rest = [.. rows.SelectMany(component => component[ofSpan..]).Select(row => Residual(row, ofLost))];
        directions = [.. ofLost, .. rest.Length > 0 ? PrincipalAxes(rest) : []];

        double[] OnAxes(double[] row) => Array.ConvertAll(directions, direction => SymmetricEigen.Dot(row, direction));
        Weights = [.. rows.Select(component => Array.ConvertAll(component, OnAxes))];
        double[][] all = [.. Weights.SelectMany(component => component)];
        TiledMatrix matrix = new(all.Length, PaddedCount, (row, axis) => axis < Count ? all[row][axis] : 0);
        Sources = window.From(new MatrixSource(matrix, components, Noise));
    }

    public int Count => directions.Length;

    /// <summary>A source takes its normals in pairs.</summary>
    public int PaddedCount => Backends.Padded(Count, 2);

    /// <summary>For each component and each try, its weight on each axis.</summary>
    public double[][][] Weights { get; }

    /// <summary>The sources of the whole window.</summary>
    public LinkSources Window { get; }

    /// <summary>The sources of the event's messages alone, whose normals lie along the axes.</summary>
    public LinkSources Sources { get; }

    /// <summary>The normals of the window's source on which the event's messages depend.</summary>
    public int WindowNormals => directions[0].Length;

    /// <summary>
    /// The matrix that takes values along the axes and then fresh normals, and gives the window's normals with those values.
    /// </summary>
    public TiledMatrix Conditioning()
    {
        double[][] ofNormal = Transposed(directions);
        double OfFresh(int row, int column) => (row == column ? 1 : 0) - SymmetricEigen.Dot(ofNormal[row], ofNormal[column]);
        double OfAxis(int row, int axis) => axis < Count ? ofNormal[row][axis] : 0;
        return new(
            WindowNormals,
            PaddedCount + WindowNormals,
            (row, column) => column < PaddedCount ? OfAxis(row, column) : OfFresh(row, column - PaddedCount));
    }

    private static double[][] PrincipalAxes(double[][] rows)
    {
        double[][] columns = Transposed(rows);
        Eigenpair[] axes = SymmetricEigen.Above(
            Noise, columns.Length, (n, m) => SymmetricEigen.Dot(columns[n], columns[m]) / rows.Length);
        return Array.ConvertAll(axes, axis => axis.Vector);
    }

    private static double[][] Transposed(double[][] rows) =>
        [.. Enumerable.Range(0, rows[0].Length).Select(column => Array.ConvertAll(rows, row => row[column]))];

    /// <summary>What is left of a row beside some orthonormal directions.</summary>
    private static double[] Residual(double[] row, double[][] directions)
    {
        double[] left = [.. row];
        foreach (double[] direction in directions)
        {
            double share = SymmetricEigen.Dot(left, direction);
            for (int n = 0; n < left.Length; n++)
            {
                left[n] -= share * direction[n];
            }
        }

        return left;
    }
}
