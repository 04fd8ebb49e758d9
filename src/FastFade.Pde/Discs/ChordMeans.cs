using FastFade.Core.Special;
using FastFade.Simd.Lanes;

namespace FastFade.Pde.Discs;

/// <summary>
/// Integrates each polynomial along one chord against a Gaussian. Each lane has a mean of its own, and a Gauss rule that covers
/// only the part of the chord which that mean reaches. So the cost does not grow as the Gaussian narrows.
/// </summary>
/// <param name="chord">The chord's coordinate.</param>
/// <param name="polynomials">The polynomials.</param>
/// <param name="pieces">The pieces of the chord.</param>
/// <param name="means">The Gaussians' means. On a folded chord none is negative.</param>
/// <param name="deviation">Their deviation.</param>
/// <param name="halfLength">Half the chord's length, in the same unit.</param>
/// <param name="sums">Gets a row of lanes for each polynomial.</param>
internal readonly ref struct ChordMeans(
    GradedChord chord,
    OrthonormalPolynomials polynomials,
    ReadOnlySpan<GradedChord.Piece> pieces,
    AlignedBuffer means,
    double deviation,
    double halfLength,
    AlignedBuffer sums) : IKernel
{
    private readonly ReadOnlySpan<GradedChord.Piece> pieces = pieces;

    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        Span<V> centres = means.As<V>(means.Length);
        Span<V> rows = sums.As<V>(sums.Length);
        rows.Clear();
        V reach = chord.Reach * deviation / halfLength;
        for (int lane = 0; lane < centres.Length; lane++)
        {
            // A mean outside the chord reaches as far as the density falls by the same factor from the nearest point.
            V centre = centres[lane] / halfLength;
            V gap = centre - Clamped(centre);
            V half = V.Sqrt(V.Fma(gap, gap, reach * reach));
            V from = Graded(Clamped(centre - half));
            V to = Graded(Clamped(centre + half));
            foreach (GradedChord.Piece piece in pieces)
            {
                V start = VectorMath.AtLeast(from, (V)piece.From);
                V length = VectorMath.AtLeast(VectorMath.AtMost(to, (V)piece.To) - start, (V)0.0);
                var (panels, rule) = GaussPanels.For(piece.Nodes);
                V step = length / panels;
                for (int panel = 0; panel < panels && V.Any(V.Less(0.0, length)); panel++)
                {
                    AddPanel(rule, V.Fma(step, panel, start), step, centre, rows[lane..], centres.Length);
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private V Clamped<V>(V plain)
        where V : unmanaged, ILanes<V> => VectorMath.AtMost(VectorMath.AtLeast(plain, (V)chord.Min), (V)chord.Max);

    [MethodImpl(Backends.HotLoop)]
    private V Graded<V>(V plain)
        where V : unmanaged, ILanes<V> => VectorMath.Log((chord.Pole + plain) / (chord.Pole - plain));

    [MethodImpl(Backends.HotLoop)]
    private void AddPanel<V>(GaussRule rule, V start, V length, V centre, Span<V> rows, int stride)
        where V : unmanaged, ILanes<V>
    {
        // The points first and then the polynomials, since two short loops overlap better than one long chain.
        Span<V> arguments = stackalloc V[rule.Count];
        Span<V> values = stackalloc V[rule.Count];
        Span<V> earlier = stackalloc V[rule.Count];
        V pole = chord.Pole;
        V sharpness = -0.5 * (halfLength / deviation) * (halfLength / deviation);
        V scale = length * (2 * chord.Pole * Gaussian.Density(0) * halfLength / deviation);
        bool isFolded = chord.IsFolded;
        V sum = 0.0;
        for (int n = 0; n < values.Length; n++)
        {
            var (node, weight) = rule.On(0, 1, n);
            V graded = V.Fma(length, node, start);
            V growth = VectorMath.Exp(graded);
            V share = 1.0 / (growth + 1.0);
            V plain = pole * (growth - 1.0) * share;
            V density = GaussianShape(plain - centre, sharpness);
            if (isFolded)
            {
                density += GaussianShape(plain + centre, sharpness);
            }

            arguments[n] = isFolded ? graded * graded : graded;
            values[n] = scale * weight * growth * share * share * density;
            earlier[n] = 0.0;
            sum += values[n];
        }

        rows[0] += sum;
        int at = 0;
        foreach (OrthonormalPolynomials.Recurrence step in polynomials.Steps)
        {
            V slope = step.Slope;
            V offset = step.Offset;
            V ofEarlier = step.OfEarlier;
            sum = 0.0;
            for (int n = 0; n < values.Length; n++)
            {
                V next = V.Fma(V.Fma(arguments[n], slope, offset), values[n], ofEarlier * earlier[n]);
                earlier[n] = values[n];
                values[n] = next;
                sum += next;
            }

            at += stride;
            rows[at] += sum;
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private static V GaussianShape<V>(V gap, V sharpness)
        where V : unmanaged, ILanes<V> => VectorMath.Exp(sharpness * gap * gap);
}
