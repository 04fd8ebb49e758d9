using FastFade.Core.Laws;
using FastFade.Pde.Lattices;
using FastFade.Simd.Lanes;

namespace FastFade.Pde.Exact;

/// <summary>
/// The chain of a <see cref="PlaneStateSpace"/>. Its rows are the disc's chords, then the even grid with x running fastest.
/// </summary>
/// <remarks>
/// I and Q are independent, so every step is a product along x and one along y. Two chords share no points in y, so
/// between them the step in y goes in two halves, by way of a finer grid that they all share.
/// </remarks>
internal sealed class PlaneChain : Chain
{
    private readonly PlaneAxis across, along;
    private readonly QuadratureNodes gridX, gridY, halfWay;
    private readonly DiscQuadrature disc;
    private readonly Transitions usual, approach;

    public PlaneChain(
        PlaneAxis across,
        PlaneAxis along,
        DiscQuadrature disc,
        Resolution resolution,
        (double X, double Y) usualReach,
        (double X, double Y) approachReach,
        bool hasGrid)
    {
        this.across = across;
        this.along = along;
        this.disc = disc;
        gridX = hasGrid ? QuadratureNodes.Even(across.Min, across.Max, resolution.Spacing(across.PeakWidth)) : new();
        gridY = hasGrid ? QuadratureNodes.Even(along.Min, along.Max, resolution.Spacing(along.PeakWidth)) : new();
        double margin = approachReach.Y * along.Halves.Second.Deviation;
        halfWay = disc.Chords.Length == 0 ? new() : QuadratureNodes.Even(
            along.IsFolded ? 0 : disc.Chords.Min(chord => chord.Points[0]) - margin,
            disc.Chords.Max(chord => chord.Points[^1]) + margin,
            resolution.Spacing(along.Step.Deviation / 2));
        usual = new(this, usualReach);
        approach = approachReach == usualReach ? usual : new(this, approachReach);

        double[] entry =
        [
            .. disc.Chords.SelectMany((chord, n) => EntryWeights(along, chord, across.EntryWeight(disc.Positions, n))),
            .. EntryWeights(along, gridY, 1).SelectMany(weight => EntryWeights(across, gridX, weight)),
        ];
        Entry = new(1, _ => (0, entry.Length), (_, column) => entry[column]);
    }

    public override int Rows => DiscRows + (gridX.Count * gridY.Count);

    public override int DiscRows => disc.Offsets[^1];

    public override int ScratchRows => (gridX.Count * gridY.Count) + (2 * disc.Chords.Length * (gridY.Count + halfWay.Count));

    public (UniformAxis X, UniformAxis Y) Axes =>
        (
            new(across.Min, gridX.Weights[0], gridX.Count, across.IsFolded),
            new(along.Min, gridY.Weights[0], gridY.Count, along.IsFolded));

    public override bool OverlapsDisc => true;

    public override BandMatrix Entry { get; }

    [MethodImpl(Backends.HotLoop)]
    public override void Step(Backend backend, Span<CountRow> values, Span<CountRow> scratch, bool isApproaching)
    {
        Transitions step = isApproaching ? approach : usual;
        int nx = gridX.Count;
        int ny = gridY.Count;
        int nh = halfWay.Count;
        int chords = disc.Chords.Length;
        Span<CountRow> grid = values[DiscRows..];
        Span<CountRow> turned = Take(ref scratch, nx * ny);
        Span<CountRow> discByY = Take(ref scratch, ny * chords);
        Span<CountRow> gridByChord = Take(ref scratch, chords * ny);
        Span<CountRow> discByHalfWay = Take(ref scratch, nh * chords);
        Span<CountRow> halfWayByChord = scratch;

        // Each product writes its result transposed, so that the next one reads consecutive rows.
        for (int chord = 0; chord < chords; chord++)
        {
            if (ny > 0)
            {
                step.GridToChord[chord].Multiply(backend, values[disc.Offsets[chord]..], discByY[chord..], chords);
            }

            step.HalfWayToChord[chord].Multiply(backend, values[disc.Offsets[chord]..], discByHalfWay[chord..], chords);
        }

        for (int h = 0; h < nh; h++)
        {
            step.DiscToDisc.Multiply(backend, discByHalfWay[(h * chords)..], halfWayByChord[h..], nh);
        }

        for (int j = 0; j < ny; j++)
        {
            step.X.Multiply(backend, grid[(j * nx)..], turned[j..], ny);
            if (j >= step.AfterDisc.From && j < step.AfterDisc.To)
            {
                step.DiscToGrid.Multiply(backend, grid[(j * nx)..], gridByChord[j..], ny);
            }
        }

        for (int i = 0; i < nx; i++)
        {
            step.Y.Multiply(backend, turned[(i * ny)..], grid[i..], nx);
        }

        for (int j = step.BeforeDisc.From; j < step.BeforeDisc.To; j++)
        {
            step.GridToDisc.Multiply(backend, discByY[(j * chords)..], grid[(j * nx)..], add: true);
        }

        for (int chord = 0; chord < chords; chord++)
        {
            step.ChordToGrid[chord].Multiply(backend, gridByChord[(chord * ny)..], values[disc.Offsets[chord]..]);
            step.ChordToHalfWay[chord].Multiply(
                backend, halfWayByChord[(chord * nh)..], values[disc.Offsets[chord]..], add: true);
        }
    }

    private static IEnumerable<double> EntryWeights(PlaneAxis axis, QuadratureNodes nodes, double factor) =>
        Enumerable.Range(0, nodes.Count).Select(index => factor * axis.EntryWeight(nodes, index));

    private static Span<CountRow> Take(scoped ref Span<CountRow> scratch, int rows)
    {
        Span<CountRow> taken = scratch[..rows];
        scratch = scratch[rows..];
        return taken;
    }

    /// <summary>The matrices for one cut-off of the step's length, each named for where a path steps from and to.</summary>
    private sealed class Transitions
    {
        public Transitions(PlaneChain chain, (double X, double Y) reach)
        {
            BandMatrix InX(QuadratureNodes from, QuadratureNodes to) =>
                chain.across.Transition(from, chain.across.Step, to, reach.X);
            BandMatrix InY(QuadratureNodes from, LinearStep step, QuadratureNodes to) =>
                chain.along.Transition(from, step, to, reach.Y);
            QuadratureNodes positions = chain.disc.Positions;
            QuadratureNodes[] chords = chain.disc.Chords;
            LinearStep whole = chain.along.Step;
            var halves = chain.along.Halves;
            X = InX(chain.gridX, chain.gridX);
            Y = InY(chain.gridY, whole, chain.gridY);
            GridToDisc = InX(chain.gridX, positions);
            DiscToGrid = InX(positions, chain.gridX);
            DiscToDisc = InX(positions, positions);
            GridToChord = Array.ConvertAll(chords, chord => InY(chain.gridY, whole, chord));
            ChordToGrid = Array.ConvertAll(chords, chord => InY(chord, whole, chain.gridY));
            ChordToHalfWay = Array.ConvertAll(chords, chord => InY(chord, halves.First, chain.halfWay));
            HalfWayToChord = Array.ConvertAll(chords, chord => InY(chain.halfWay, halves.Second, chord));
            BeforeDisc = GridToChord.Select(matrix => matrix.UsedRows).Aggregate((0, 0), BandMatrix.Union);
            AfterDisc = ChordToGrid.Select(matrix => matrix.UsedColumns).Aggregate((0, 0), BandMatrix.Union);
        }

        public BandMatrix X { get; }

        public BandMatrix Y { get; }

        public BandMatrix GridToDisc { get; }

        public BandMatrix DiscToGrid { get; }

        public BandMatrix DiscToDisc { get; }

        public BandMatrix[] GridToChord { get; }

        public BandMatrix[] ChordToGrid { get; }

        public BandMatrix[] ChordToHalfWay { get; }

        public BandMatrix[] HalfWayToChord { get; }

        /// <summary>The grid's lines in y from which one step can reach the disc.</summary>
        public (int From, int To) BeforeDisc { get; }

        /// <summary>The lines that one step from the disc can reach.</summary>
        public (int From, int To) AfterDisc { get; }
    }
}
