using FastFade.Core.Shadowing;
using FastFade.Core.Special;
using FastFade.Simd.Lanes;

namespace FastFade.Estimators.RareEvents.Messages;

/// <summary>
/// Markov chains on the normals of an event, given that it holds at some threshold. One thread owns them, and only
/// <see cref="Fit"/> allocates.
/// </summary>
/// <remarks>
/// Each move keeps the law of a tilt, and Metropolis and Hastings's rule corrects that to the normals' own law. The nearer the
/// tilt is to the event, the longer the moves that are kept. With no tilt they are those of plain subset simulation. A state is
/// in the event with the chance that the local mean takes its score below the threshold. With no shadowing, that is 0 or 1.
/// Scores and thresholds are logarithms of powers.
/// </remarks>
internal sealed class MessageChains
{
    public const int Chains = MessageScores.Paths;

    /// <summary>The states of a chain are correlated, so about this many are worth an independent one.</summary>
    private const double StatesPerIndependent = 8;

    private readonly LocalMeanLaw localMean;
    private readonly Backend backend;
    private readonly int stateLength;
    private readonly AlignedBuffer history, seeds, sums = new(2 * Chains), logUniforms = new(Chains), isKept = new(Chains);

    /// <summary>A row for each index along the chains. The scores have a spare one.</summary>
    private readonly AlignedBuffer scores, lastLevels, logRatios;

    private readonly double[] shares;
    private readonly (double Mean, double Deviation)[] law;
    private double logDeviations;

    /// <param name="scoring">What scores the states.</param>
    /// <param name="axes">Their axes, at any phase of the hops.</param>
    /// <param name="localMean">The law of the local mean.</param>
    /// <param name="length">The states of each chain at one threshold, which are at least 2.</param>
    /// <param name="backend">The vector width.</param>
    public MessageChains(MessageScores scoring, PowerAxes axes, LocalMeanLaw localMean, int length, Backend backend)
    {
        Scoring = scoring;
        Axes = axes;
        Length = length;
        this.localMean = localMean;
        this.backend = backend;
        stateLength = axes.Rows * Chains;
        history = new(length * stateLength);
        seeds = new(stateLength);
        scores = new(States + Chains);
        lastLevels = new(States);
        logRatios = new(States);
        shares = new double[States];
        law = new (double, double)[axes.Rows];
    }

    public MessageScores Scoring { get; }

    public PowerAxes Axes { get; private set; }

    public int Length { get; }

    public int States => Chains * Length;

    /// <summary>The threshold at which the event holds for the chains. It may be raised at any time.</summary>
    public double Threshold { get; set; }

    /// <summary>The score of each state, with a row for each index along the chains.</summary>
    public ReadOnlySpan<double> Scores => scores.Span[..States];

    /// <summary>The level of each one's last message, where <see cref="Use"/> asked for it.</summary>
    public ReadOnlySpan<double> LastLevels => lastLevels.Span;

    /// <summary>Each state's chance to be in the event at the threshold that <see cref="ShareBelow"/> last took.</summary>
    public ReadOnlySpan<double> Shares => shares;

    public AlignedBuffer State(int index) => history.Slice(index * stateLength, stateLength);

    public void Reset(ulong seed, PowerAxes axes)
    {
        Axes = axes;
        Threshold = double.PositiveInfinity;
        Scoring.Random.Seed(seed, firstPath: 0, Chains);
    }

    /// <summary>
    /// Takes the tilt for the draws and the moves that follow, and whether they need the message after the span.
    /// </summary>
    public void Use(AxisTilt tilt, bool scoresEnding)
    {
        logDeviations = tilt.Write(Axes, law);
        Scoring.ScoresEnding = scoresEnding;
    }

    /// <summary>Makes one state of each chain an independent draw from the tilt.</summary>
    public void Draw(int index) => Propose(seeds, index, stride: 1);

    /// <summary>Scores the first states again, which a change in what is scored calls for.</summary>
    public void Rescore() => Scoring.Write(Axes, State(0), Row(scores, 0), Row(lastLevels, 0));

    /// <summary>The logarithm of a state's weight as a draw from the tilt, for the event at a threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogWeight(int at, double threshold) =>
        logRatios.Span[at] + localMean.LogChanceBelow(threshold - scores.Span[at]);

    /// <summary>
    /// For a draw z and a tilt with no shifts: the logarithms of the weight of cz, as a draw from the tilt that is scaled alike,
    /// and of its weight under the tilt itself. Only the signal's normals are scaled.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double AsDrawn, double UnderTilt) LogWeightsOfScaled(int path, double logSquaredScale)
    {
        ReadOnlySpan<double> state = State(0).Span[path..];
        double own = 0;
        double tilted = 0;
        for (int row = 0; row < Axes.SignalRows; row++)
        {
            double z = state[row * Chains];
            double y = z / law[row].Deviation;
            own += z * z;
            tilted += y * y;
        }

        double growth = Portable.Exp(logSquaredScale) - 1;
        double logRatio = logRatios.Span[path];
        double asDrawn = logRatio + (((Axes.SignalRows * logSquaredScale) - (growth * own)) / 2);
        double underTilt = logRatio + (growth * (tilted - own) / 2);
        return (asDrawn, underTilt);
    }

    /// <summary>Makes one state of each chain from the one before, and gives the share of the moves that were kept.</summary>
    [MethodImpl(Backends.HotLoop)]
    public double Move(int index, double stride)
    {
        Propose(State(index - 1), index, stride);
        Scoring.Random.DrawUniforms(logUniforms);
        backend.Run(new Logarithms(logUniforms));
        int kept = 0;
        for (int chain = 0; chain < Chains; chain++)
        {
            int at = (index * Chains) + chain;
            logRatios.Span[at - Chains] = (sums.Span[chain] / 2) + logDeviations;
            bool keeps = logUniforms.Span[chain] < LogWeight(at, Threshold) - LogWeight(at - Chains, Threshold);
            isKept.Span[chain] = keeps ? 1 : 0;
            kept += keeps ? 1 : 0;
        }

        Undo(scores, index, Chains);
        Undo(lastLevels, index, Chains);
        Undo(logRatios, index, Chains);
        Undo(history, index, stateLength);
        return (double)kept / Chains;
    }

    /// <summary>The chance of the event at a lower threshold, given the chains' own. It sets <see cref="Shares"/>.</summary>
    [MethodImpl(Backends.HotLoop)]
    public double ShareBelow(double threshold)
    {
        ReadOnlySpan<double> all = Scores;
        double sum = 0;
        for (int at = 0; at < all.Length; at++)
        {
            double logShare = localMean.LogChanceBelow(threshold - all[at]) - localMean.LogChanceBelow(Threshold - all[at]);
            shares[at] = logShare == 0 ? 1 : Portable.Exp(logShare);
            sum += shares[at];
        }

        return sum / States;
    }

    /// <summary>
    /// Goes down to a threshold, and gives the share that passes. Each chain starts again from a state that is picked by its
    /// share, at even steps from a uniform offset. Where none passes, the chains are of no more use.
    /// </summary>
    [MethodImpl(Backends.HotLoop)]
    public double Descend(double threshold, double uniform)
    {
        double share = ShareBelow(threshold);
        double seen = 0;
        int child = 0;
        int parent = 0;
        for (int order = 0; order < States && share > 0; order++)
        {
            // The states are taken chain by chain, so that the even steps spread over the chains.
            var (chain, index) = Math.DivRem(order, Length);
            int at = (index * Chains) + chain;
            seen += shares[at];
            parent = shares[at] > 0 ? at : parent;

            // Rounding may leave the last step just past the end, and the last state that passes then takes it.
            for (; child < Chains && (order == States - 1 || (child + uniform) * share * Length < seen); child++)
            {
                CopyPath(State(parent / Chains), parent % Chains, seeds, child);
                scores.Span[States + child] = scores.Span[parent];
            }
        }

        seeds.Span.CopyTo(State(0).Span);
        scores.Span[States..].CopyTo(scores.Span);
        Threshold = threshold;
        return share;
    }

    /// <summary>The tilt that fits the event at a threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public AxisTilt Fit(double threshold)
    {
        double[] means = new double[law.Length];
        double[] squares = new double[law.Length];
        double count = States * ShareBelow(threshold);
        for (int at = 0; at < States; at++)
        {
            ReadOnlySpan<double> state = State(at / Chains).Span[(at % Chains)..];
            double weight = shares[at] / count;
            for (int row = 0; weight > 0 && row < law.Length; row++)
            {
                double z = state[row * Chains];
                means[row] += weight * z;
                squares[row] += weight * z * z;
            }
        }

        return new(Axes, means, squares, count / StatesPerIndependent);
    }

    /// <summary>Copies one path of a state to a path of another.</summary>
    [MethodImpl(Backends.HotLoop)]
    public static void CopyPath(AlignedBuffer from, int fromPath, AlignedBuffer to, int toPath)
    {
        ReadOnlySpan<double> source = from.Span[fromPath..];
        Span<double> target = to.Span[toPath..];
        for (int row = 0; row < from.Length; row += Chains)
        {
            target[row] = source[row];
        }
    }

    private static AlignedBuffer Row(AlignedBuffer rows, int index) => rows.Slice(index * Chains, Chains);

    [MethodImpl(Backends.HotLoop)]
    private void Propose(AlignedBuffer before, int index, double stride)
    {
        Scoring.Random.DrawRows(State(index));
        backend.Run(new TiltedMoves(law, stride, before, State(index), sums));
        Scoring.Write(Axes, State(index), Row(scores, index), Row(lastLevels, index));
        Span<double> own = Row(logRatios, index).Span;
        for (int chain = 0; chain < Chains; chain++)
        {
            own[chain] = (sums.Span[Chains + chain] / 2) + logDeviations;
        }
    }

    private void Undo(AlignedBuffer all, int index, int length) =>
        backend.Run(new Undoing(isKept, all.Slice((index - 1) * length, length), all.Slice(index * length, length)));

    private readonly struct Logarithms(AlignedBuffer values) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            foreach (ref V value in values.As<V>(values.Length))
            {
                value = VectorMath.Log(value);
            }
        }
    }

    private readonly struct Undoing(AlignedBuffer isKept, AlignedBuffer before, AlignedBuffer proposed) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> kept = isKept.As<V>(Chains);
            Span<V> from = before.As<V>(before.Length);
            Span<V> to = proposed.As<V>(proposed.Length);
            for (int row = 0; row < to.Length; row += kept.Length)
            {
                for (int n = 0; n < kept.Length; n++)
                {
                    to[row + n] = V.Select(V.Less(default, kept[n]), to[row + n], from[row + n]);
                }
            }
        }
    }
}
