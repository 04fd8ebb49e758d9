namespace FastFade;

/// <summary>A quadrature rule on the disc X &lt; γ: a rule in x, and at each of its points a rule along the chord in y.</summary>
internal sealed class Disc
{
    public Disc(Nodes positions, Nodes[] chords)
    {
        (Positions, Chords, Offsets) = (positions, chords, new int[chords.Length + 1]);
        for (int chord = 0; chord < chords.Length; chord++)
        {
            Offsets[chord + 1] = Offsets[chord] + chords[chord].Count;
        }
    }

    public Nodes Positions { get; }

    public Nodes[] Chords { get; }

    /// <summary>The nodes before each chord, and lastly their total.</summary>
    public int[] Offsets { get; }
}
