namespace FastFade.Pde.Exact;

/// <summary>A quadrature rule on the disc X &lt; γ: a rule in x, and at each of its points a rule along the chord in y.</summary>
internal sealed class DiscQuadrature
{
    public DiscQuadrature(QuadratureNodes positions, QuadratureNodes[] chords)
    {
        Positions = positions;
        Chords = chords;
        Offsets = new int[chords.Length + 1];
        for (int chord = 0; chord < chords.Length; chord++)
        {
            Offsets[chord + 1] = Offsets[chord] + chords[chord].Count;
        }
    }

    public QuadratureNodes Positions { get; }

    public QuadratureNodes[] Chords { get; }

    /// <summary>The nodes before each chord, and lastly their total.</summary>
    public int[] Offsets { get; }
}
