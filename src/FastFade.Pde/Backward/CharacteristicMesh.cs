namespace FastFade.Pde.Backward;

/// <summary>
/// Cells in z, the time in fade that is still needed, and y, the time out of fade that is still allowed.
/// Cell (i, k) lies on diagonal i + k.
/// </summary>
/// <param name="Cells">The cells along each axis.</param>
/// <param name="Diagonals">The diagonals to solve. On the last one, z + y is the horizon.</param>
/// <param name="FadedStep">A cell's side in z.</param>
/// <param name="ClearStep">Its side in y.</param>
internal readonly record struct CharacteristicMesh(int Cells, int Diagonals, double FadedStep, double ClearStep)
{
    /// <summary>
    /// The first cells along each axis take implicit half-steps (Rannacher, 1984). Without them, the jump at the threshold causes
    /// oscillations through the whole mesh, which swamp small probabilities.
    /// </summary>
    public const int Damped = 4;

    /// <summary>Square cells, whose last diagonal gives the whole curve. Time is constant along each diagonal.</summary>
    public static CharacteristicMesh Triangle(double horizon, int steps) =>
        new(steps + Damped, steps + Damped, horizon / steps, horizon / steps);

    /// <summary>Cells sized so that the last one's centre is one fade time. It needs coefficients constant in time.</summary>
    public static CharacteristicMesh Rectangle(double horizon, double fadeTime, int steps)
    {
        int cells = steps + (Damped / 2);
        return new(cells, (2 * cells) - 1, fadeTime / Centre(cells - 1), (horizon - fadeTime) / Centre(cells - 1));
    }

    /// <summary>The steps from the axis to the centre of a cell that is past the damped ones.</summary>
    public static double Centre(int cell) => cell + 0.5 - (Damped / 2);

    /// <summary>The cell whose value lies n + ½ steps from the axis. A damped cell's value lies at its far end.</summary>
    public static int CellAt(double steps) => steps < Damped / 2 ? (int)(2 * steps) - 1 : (int)steps + (Damped / 2);
}
