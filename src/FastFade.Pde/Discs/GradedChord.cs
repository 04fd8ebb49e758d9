using FastFade.Pde.Exact;

namespace FastFade.Pde.Discs;

/// <summary>
/// The coordinate ξ = ln((1 + ε + η) / (1 + ε − η)) of a chord that runs from η = −1 to 1. It stretches a layer of width ε at
/// each end, so that a polynomial in ξ follows a function that turns sharply at the disc's edge.
/// </summary>
/// <param name="layer">ε.</param>
/// <param name="min">The lowest η that paths visit.</param>
/// <param name="max">The highest.</param>
/// <param name="isFolded">Whether functions are even, so that only the half above 0 is kept.</param>
/// <param name="nats">The rules aim at a relative error of e^−nats.</param>
internal sealed class GradedChord(double layer, double min, double max, bool isFolded, double nats)
{
    /// <summary>At this ε the map is nearly straight, and a larger one would only cost digits.</summary>
    private const double WidestLayer = 10;

    /// <summary>The last EndDeviations at each end get their own rule, if they are over ThinLayer times as wide as ε.</summary>
    private const double EndDeviations = 2, ThinLayer = 3;

    /// <summary>Within one piece, the map narrows a Gaussian by up to about this factor.</summary>
    private const double Distortion = 1.2;

    /// <summary>1 + ε.</summary>
    public double Pole { get; } = 1 + Math.Min(layer, WidestLayer);

    public double Min { get; } = min;

    public double Max { get; } = max;

    public bool IsFolded { get; } = isFolded;

    /// <summary>The range's length in ξ.</summary>
    public double Length => Graded(Max) - Graded(Min);

    /// <summary>The deviations beyond which a step's Gaussian is cut off.</summary>
    public double Reach => Math.Sqrt(2 * nats) + 0.5;

    public double Graded(double plain) => Math.Log((Pole + plain) / (Pole - plain));

    public double Plain(double graded) => Pole * Math.Tanh(graded / 2);

    /// <summary>dη/dξ.</summary>
    public double Stretch(double graded) => Pole / (1 + Math.Cosh(graded));

    /// <summary>What the polynomials take: ξ, or its square where they are even.</summary>
    public double Argument(double graded) => IsFolded ? graded * graded : graded;

    /// <summary>The degree in ξ of the last of some polynomials.</summary>
    public int Degree(int count) => (IsFolded ? 2 : 1) * (count - 1);

    /// <summary>Up to three pieces of the range, each with the Gauss nodes that a Gaussian times a polynomial needs.</summary>
    /// <param name="deviation">The Gaussian's standard deviation, in η.</param>
    /// <param name="distance">How far its mean can lie outside the range, in deviations.</param>
    /// <param name="reach">The deviations to either side that a rule must span.</param>
    /// <param name="degree">The polynomial's degree in ξ.</param>
    /// <param name="pieces">Room for three. Their ends are in ξ.</param>
    /// <returns>The pieces that were written.</returns>
    [MethodImpl(AggressiveOptimization)]
    public int Split(double deviation, double distance, double reach, int degree, Span<Piece> pieces)
    {
        double depth = Math.Min(1, EndDeviations * deviation / (1 + (distance / EndDeviations)));
        bool hasEnds = depth > ThinLayer * (Pole - 1);
        ReadOnlySpan<double> edges = hasEnds ? [-1, depth - 1, 1 - depth, 1] : [-1, 1];
        double whole = Length;
        int count = 0;
        for (int n = 1; n < edges.Length; n++)
        {
            double from = Math.Max(Min, edges[n - 1]);
            double to = Math.Min(Max, edges[n]);
            if (from >= to)
            {
                continue;
            }

            // A Gaussian's window is longest in ξ where it touches an end of the piece.
            double window = Math.Min(to - from, 2 * reach * deviation);
            double length = Math.Max(Graded(to) - Graded(to - window), Graded(from + window) - Graded(from));
            double span = window / deviation;
            double widths = Math.Min(2 * reach, Math.Sqrt(span * (span + (2 * distance))));
            double ofMap = nats / (2 * Math.Asinh(Math.Tau / length));
            double ofGaussian = Distortion * widths * Math.Sqrt(nats / 8);
            double ofPolynomial = 0.5 * degree * Math.Sqrt(length / whole);
            pieces[count++] = new(Graded(from), Graded(to), (int)(2 + double.Hypot(ofMap, ofGaussian) + ofPolynomial));
        }

        return count;
    }

    /// <summary>A rule in ξ for the whole range. Its weights are those of an integral over η.</summary>
    /// <param name="deviation">The standard deviation of the Gaussian weight.</param>
    /// <param name="distance">How far its mean lies outside the range, in deviations.</param>
    /// <param name="degree">The degree of the polynomial that multiplies it.</param>
    /// <param name="power">The weight vanishes as this power of η.</param>
    public QuadratureNodes Rule(double deviation, double distance, int degree, double power = 0)
    {
        Span<Piece> pieces = stackalloc Piece[3];
        QuadratureNodes nodes = new();
        foreach (Piece piece in pieces[..Split(deviation, distance, reach: double.PositiveInfinity, degree, pieces)])
        {
            double Needed(double length) => piece.Nodes * Math.Sqrt(length / (piece.To - piece.From));
            nodes.Cover(piece.From, piece.To, Needed, piece.From == 0 ? power : 0);
        }

        for (int n = 0; n < nodes.Count; n++)
        {
            nodes.Weights[n] *= Stretch(nodes.Points[n]);
        }

        return nodes;
    }

    internal readonly record struct Piece(double From, double To, int Nodes);
}
