using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;
using FastFade.Simd.Receivers;

namespace FastFade.Estimators.RareEvents.Messages;

/// <summary>Scores a block of an event's states. No member allocates.</summary>
/// <remarks>
/// The score is the logarithm of the level of the best of the messages that the event needs to be lost. It leaves out the local
/// mean.
/// </remarks>
internal sealed class MessageScores
{
    public const int Paths = LinkBlock.UsualPaths;

    /// <summary>A level is raised to this, which keeps its logarithm in range.</summary>
    private const double MinLevel = 1e-300;

    private readonly MessageEvent rare;
    private readonly Backend backend;
    private readonly AlignedBuffer turned, ranked;

    public MessageScores(MessageEvent rare, MessageAxes time, PowerAxes anyAxes, Backend backend)
    {
        this.rare = rare;
        this.backend = backend;
        Levels = new(new(time.Sources, Paths, backend, presetRows: time.PaddedCount), backend);
        turned = new(anyAxes.TurnedRows * Paths);
        ranked = new(Math.Min(rare.Needed, rare.Span + 1 - rare.Needed) * Backends.WidestLanes);
    }

    public WidebandPaths Levels { get; }

    public RandomStreams Random => Levels.Random;

    /// <summary>Whether any message after the span is scored too. Otherwise the span's own last one takes its place.</summary>
    public bool ScoresEnding { get; set; }

    /// <summary>Sets the normals of <see cref="Levels"/> from a state.</summary>
    public void Load(PowerAxes axes, AlignedBuffer state)
    {
        axes.WritePresets(state, Paths, turned, Levels.Block.Presets, backend);
        Levels.Block.Restart(axes.Phase);
    }

    /// <summary>Writes each path's score, and the logarithm of its last level.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Write(PowerAxes axes, AlignedBuffer state, AlignedBuffer scores, AlignedBuffer lastLevels)
    {
        Load(axes, state);
        AlignedBuffer levels = Levels.NextLevels(ScoresEnding ? rare.Messages : rare.Span);
        backend.Run(new Ranking(this, levels, scores, lastLevels));
    }

    /// <summary>
    /// Keeps the few smallest levels in order, or the few largest where those are fewer. A run needs only its largest.
    /// </summary>
    private readonly struct Ranking(MessageScores owner, AlignedBuffer levels, AlignedBuffer scores, AlignedBuffer lastLevels)
        : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int perRow = Paths / V.Count;
            Span<V> all = levels.As<V>(levels.Length);
            Span<V> kept = owner.ranked.As<V>(owner.ranked.Length / Backends.WidestLanes * V.Count);
            V sign = kept.Length == owner.rare.Needed ? 1.0 : -1.0;
            for (int n = 0; n < perRow; n++)
            {
                kept.Fill(double.PositiveInfinity);
                for (int message = 0; message < owner.rare.Span; message++)
                {
                    V level = sign * all[(message * perRow) + n];
                    foreach (ref V smaller in kept)
                    {
                        V larger = V.Max(smaller, level);
                        smaller = V.Min(smaller, level);
                        level = larger;
                    }
                }

                scores.As<V>(Paths)[n] = VectorMath.Log(VectorMath.AtLeast(sign * kept[^1], (V)MinLevel));
                lastLevels.As<V>(Paths)[n] = VectorMath.Log(VectorMath.AtLeast(all[all.Length - perRow + n], (V)MinLevel));
            }
        }
    }
}
