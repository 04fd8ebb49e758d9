using FastFade.Core.Laws;
using FastFade.Core.Special;
using FastFade.Pde.Exact;
using FastFade.Simd.Lanes;
using FastFade.Simd.Matrices;

namespace FastFade.Pde.Discs;

/// <summary>Functions on the (I, Q) disc, for channels whose phase matters.</summary>
/// <remarks>
/// A point is x = γ·sin α and y = η·γ·cos α, so each α is a chord. A function is a polynomial in α times one along the chord. I
/// and Q are independent, so a step is an integral over the chords of an integral along each.
/// </remarks>
internal sealed class PlaneBasis : DiscBasis
{
    /// <summary>Polynomials in α per unit of −ln(error): a base number, and more for a thinner boundary layer.</summary>
    private const double MinAcross = 0.2, AcrossPerLength = 0.04;

    /// <summary>Keeps products of degrees with (i/I)^p + (j/J)^p &lt; 1 for this p: 1 is a triangle, 2 an ellipse.</summary>
    private const double Roundness = 1.5;

    /// <summary>Limits a step's chords per unit of −ln(error). Only a sliver at the disc's side would need more.</summary>
    private const double MaxChordsPerNat = 4;

    /// <summary>A step's rule has some 25 chords of 40 nodes. The others are multiply-adds per node and per polynomial.</summary>
    private const double NodesPerStep = 1000, WorkPerNode = 40, WorkPerPolynomial = 2;

    private readonly DiscProblem problem;
    private readonly Backend backend;
    private readonly Resolution resolution;
    private readonly GradedChord chord;
    private readonly double minAngle, maxAngle;
    private readonly bool isFoldedAcross;
    private readonly OrthonormalPolynomials across, along;
    private readonly double[] angles, plainPoints;

    /// <summary>For each chord, a row for each of its nodes, with the node's weight times each polynomial along it.</summary>
    private readonly AlignedBuffer[] weighted;

    /// <summary>Each polynomial in α at each chord.</summary>
    private readonly TiledMatrix atChords;

    /// <summary>The two polynomials of each product. Those of high degree in both are left out.</summary>
    private readonly (int Across, int Along)[] products;

    private readonly BasisChange orthonormal;

    public PlaneBasis(DiscProblem problem, double layer, double nats, double cutoff, Backend backend)
    {
        this.problem = problem;
        this.backend = backend;
        resolution = new(nats, Samples: 1);
        PlaneRegion region = new(problem, cutoff);
        (minAngle, maxAngle, isFoldedAcross) = region.Angles;
        chord = new(layer / Radius, region.Chord.Min, region.Chord.Max, region.Chord.IsFolded, nats);

        double deviations = (chord.Max - chord.Min) * Radius / Y.Spread(problem.Horizon);
        int alongCount = CountAlong(chord, deviations, nats);
        double ofLayer = AcrossPerLength * chord.Graded(1) * (maxAngle - minAngle) / (Math.PI / 2);
        double perNat = ((isFoldedAcross ? 1 : 2) * MinAcross) + ofLayer;
        int acrossCount = 1 + (int)Math.Ceiling(nats * Math.Max(MinPerNat, perNat));

        double deviation = Math.Min(1, 1 / (Radius * Math.Sqrt(Y.Precision)));
        double slope = Math.Max(0, Math.Abs(Y.Part.Mean) - Radius) * Y.Precision;
        QuadratureNodes inChord = chord.Rule(deviation, slope * Radius * deviation, 2 * chord.Degree(alongCount));
        QuadratureNodes ofChords = region.Rule(resolution, degree: 2 * AngleDegree(acrossCount));
        angles = [.. ofChords.Points];
        plainPoints = [.. inChord.Points.Select(chord.Plain)];

        double[][] weights = Weights(ofChords, inChord);
        double[] arguments = [.. inChord.Points.Select(chord.Argument)];
        across = new([.. angles.Select(Argument)], Array.ConvertAll(weights, row => row.Sum()), acrossCount);
        along = new(arguments, [.. arguments.Select((_, node) => weights.Sum(row => row[node]))], alongCount);
        products =
        [
            .. from i in Enumerable.Range(0, across.Count)
               from j in Enumerable.Range(0, along.Count)
               where Math.Pow((double)i / across.Count, Roundness) + Math.Pow((double)j / along.Count, Roundness) < 1
               orderby ((double)i / across.Count) + ((double)j / along.Count)
               select (i, j),
        ];

        double[][] acrossValues = Array.ConvertAll(angles, angle => across.At(Argument(angle)));
        double[][] alongValues = Array.ConvertAll(arguments, along.At);
        atChords = new(across.Count, angles.Length, (i, index) => acrossValues[index][i]);
        weighted = Array.ConvertAll(weights, row => Weighted(row, alongValues));
        double[] gram = Pair((index, product, node) => acrossValues[index][product.Across] * alongValues[node][product.Along]);
        orthonormal = BasisChange.Orthonormalizing(gram, products.Length, backend);
    }

    public override int Size => orthonormal.Size;

    public override double Work =>
        angles.Length * Lanes * NodesPerStep * (WorkPerNode + (WorkPerPolynomial * along.Count)) + Math.Pow(Size, 3);

    private double Radius => problem.Radius;

    private Coordinate X => problem.Across!;

    private Coordinate Y => problem.Along;

    private int Lanes => Backends.Padded(plainPoints.Length);

    public override double[] Transition(double lag)
    {
        LinearStep inX = X.Step(lag);
        LinearStep inY = Y.Step(lag);
        Workspace workspace = new(this, Lanes);
        int measured = -1;
        double Later(int index, (int Across, int Along) product, int node)
        {
            if (index != measured)
            {
                var (sin, cos) = Math.SinCos(angles[index]);
                for (int lane = 0; lane < Lanes; lane++)
                {
                    workspace.Centres.Span[lane] =
                        inY.MeanFrom(Radius * cos * plainPoints[Math.Min(lane, plainPoints.Length - 1)]);
                }

                FindMeans(inX with { Offset = inX.MeanFrom(Radius * sin) }, inY.Deviation, workspace);
                measured = index;
            }

            return workspace.Means.Span[(((product.Across * along.Count) + product.Along) * Lanes) + node];
        }

        return Symmetric(orthonormal.OfMatrix(Pair(Later)), Size);
    }

    public override double[] Arrival(double time)
    {
        LinearStep x = X.LawAt(time);
        LinearStep y = Y.LawAt(time);
        if (x.Deviation == 0)
        {
            return problem.StartsFaded == true ? At(x.Offset, y.Offset) : new double[Size];
        }

        Workspace workspace = new(this, Backends.WidestLanes);
        workspace.Centres.Span.Fill(y.Offset);
        FindMeans(x, y.Deviation, workspace);
        double Mean((int Across, int Along) product) =>
            workspace.Means.Span[((product.Across * along.Count) + product.Along) * Backends.WidestLanes];
        return orthonormal.OfVector(Array.ConvertAll(products, Mean));
    }

    private static AlignedBuffer Weighted(double[] weights, double[][] values)
    {
        int width = Backends.Padded(values[0].Length);
        AlignedBuffer rows = new(weights.Length * width);
        for (int node = 0; node < weights.Length; node++)
        {
            for (int j = 0; j < values[node].Length; j++)
            {
                rows.Span[(node * width) + j] = weights[node] * values[node][j];
            }
        }

        return rows;
    }

    private double Argument(double angle) => isFoldedAcross ? angle * angle : angle;

    private int AngleDegree(int count) => (isFoldedAcross ? 2 : 1) * (count - 1);

    private double[] At(double x, double y)
    {
        double angle = Math.Asin(x / Radius);
        double[] acrossValues = across.At(Argument(angle));
        double[] alongValues = along.At(chord.Argument(chord.Graded(Math.Clamp(y / (Radius * Math.Cos(angle)), -1, 1))));
        return orthonormal.OfVector(Array.ConvertAll(products, each => acrossValues[each.Across] * alongValues[each.Along]));
    }

    /// <summary>The long-run law of a faded state, by chord and node.</summary>
    private double[][] Weights(QuadratureNodes ofChords, QuadratureNodes inChord)
    {
        double LogWeight(double angle, double plain) =>
            X.LogWeight(Radius * Math.Sin(angle)) + Y.LogWeight(Radius * Math.Cos(angle) * plain);
        double peak = angles.Max(angle => plainPoints.Max(plain => LogWeight(angle, plain)));
        double Weight(int index, int node) => ofChords.Weights[index] * inChord.Weights[node]
            * Math.Pow(Math.Cos(angles[index]), 2) * Math.Exp(LogWeight(angles[index], plainPoints[node]) - peak);
        double[][] weights = [.. angles.Select((_, index) => plainPoints.Select((_, node) => Weight(index, node)).ToArray())];
        double total = weights.Sum(row => row.Sum());
        return Array.ConvertAll(weights, row => Array.ConvertAll(row, weight => weight / total));
    }

    /// <summary>The inner products of each product with a function of each other one, given by chord and node.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double[] Pair(Func<int, (int Across, int Along), int, double> other)
    {
        int width = Backends.Padded(along.Count);
        int block = products.Length * width;
        AlignedBuffer byChord = new(angles.Length * block);
        for (int index = 0; index < angles.Length; index++)
        {
            TiledMatrix values = new(products.Length, plainPoints.Length, (row, node) => other(index, products[row], node));
            values.Multiply(backend, weighted[index], byChord.Slice(index * block, block), width);
        }

        AlignedBuffer sums = new(across.Count * block);
        atChords.Multiply(backend, byChord, sums, block);
        double[] matrix = new double[products.Length * products.Length];
        for (int row = 0; row < products.Length; row++)
        {
            for (int column = 0; column < products.Length; column++)
            {
                matrix[(row * products.Length) + column] =
                    sums.Span[(products[row].Across * block) + (column * width) + products[row].Along];
            }
        }

        return matrix;
    }

    /// <summary>Integrates every product against a law in x, times a Gaussian in y for each of the workspace's centres.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void FindMeans(LinearStep x, double deviation, Workspace workspace)
    {
        double farthest = 0;
        foreach (ref double centre in workspace.Centres.Span)
        {
            centre = chord.IsFolded ? Math.Abs(centre) : centre;
            farthest = Math.Max(farthest, Math.Abs(centre));
        }

        double mean = isFoldedAcross ? Math.Abs(x.Offset) : x.Offset;
        var (from, to, count) = ChordsOfStep(mean, x.Deviation, farthest, deviation);
        var (panels, rule) = GaussPanels.For(count);
        int block = along.Count * workspace.Centres.Length;
        double[][] weights = new double[panels * rule.Count][];
        Span<GradedChord.Piece> pieces = stackalloc GradedChord.Piece[3];
        for (int index = 0; index < weights.Length; index++)
        {
            var (panel, node) = Math.DivRem(index, rule.Count);
            var (angle, weight) =
                rule.On(double.Lerp(from, to, (double)panel / panels), double.Lerp(from, to, (panel + 1.0) / panels), node);
            var (sin, cos) = Math.SinCos(angle);
            double half = Radius * cos;
            double density = Gaussian.Density(((Radius * sin) - mean) / x.Deviation)
                + (isFoldedAcross ? Gaussian.Density(((Radius * sin) + mean) / x.Deviation) : 0);
            weights[index] = new double[across.Count];
            across.Add(Argument(angle), weight * half * density / x.Deviation, weights[index]);

            double distance = Math.Max(0, farthest - half) / deviation;
            int used = chord.Split(deviation / half, distance, chord.Reach, chord.Degree(along.Count), pieces);
            AlignedBuffer sums = workspace.ByChord.Slice(index * block, block);
            backend.Run(new ChordMeans(chord, along, pieces[..used], workspace.Centres, deviation, half, sums));
        }

        new TiledMatrix(across.Count, weights.Length, (i, index) => weights[index][i])
            .Multiply(backend, workspace.ByChord, workspace.Means, block);
    }

    /// <summary>The angles that a step reaches, and the Gauss nodes that they need.</summary>
    private (double From, double To, int Count) ChordsOfStep(double mean, double deviation, double farthest, double deviationInY)
    {
        // A mean outside the disc reaches it at about the nearest point.
        double length = double.Hypot(mean, farthest);
        double pulled = length > Radius ? mean * Radius / length : mean;
        double min = Math.Min(mean, pulled) - (chord.Reach * deviation);
        double max = Math.Max(mean, pulled) + (chord.Reach * deviation);
        double Angle(double x) => Math.Clamp(Math.Asin(Math.Clamp(x / Radius, -1, 1)), minAngle, maxAngle);
        double from = Angle(min);
        double to = Angle(max);

        // The integrand varies quickly with x, and where the chord's end sweeps past a centre in y.
        double ofX = Radius * Math.Cos(Math.Clamp(0, from, to)) / deviation;
        double ofEnd = Radius * Math.Sin(Math.Max(-from, to)) / deviationInY;
        double slope = Math.Max(0, length - Radius) / Math.Pow(Math.Min(deviation, deviationInY), 2);
        double sharpness = (ofX * ofX) + (ofEnd * ofEnd) + (Radius * slope) + 1;
        double ofPolynomial = 0.5 * AngleDegree(across.Count) * Math.Sqrt((to - from) / (maxAngle - minAngle));
        double count = resolution.GaussNodes(to - from, 1 / Math.Sqrt(sharpness), slope: 0) + ofPolynomial;
        return (from, to, (int)Math.Min(count + 1, MaxChords));
    }

    private int MaxChords => (int)(MaxChordsPerNat * resolution.Nats);

    /// <summary>One thread's buffers for steps from some points that share their x.</summary>
    private sealed class Workspace(PlaneBasis basis, int lanes)
    {
        /// <summary>The mean of y after the step, from each point.</summary>
        public AlignedBuffer Centres { get; } = new(lanes);

        /// <summary>By chord, and then by polynomial along it, a row of the points' integrals.</summary>
        public AlignedBuffer ByChord { get; } = new(2 * basis.MaxChords * basis.along.Count * lanes);

        /// <summary>By polynomial in α, and then along the chord, a row of the points' means.</summary>
        public AlignedBuffer Means { get; } = new(basis.across.Count * basis.along.Count * lanes);
    }
}
