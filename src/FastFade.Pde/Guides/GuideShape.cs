namespace FastFade.Pde.Guides;

/// <summary>The rows of a guide's table.</summary>
/// <param name="Samples">N.</param>
/// <param name="Count">The faded samples that a path must reach.</param>
/// <param name="Stride">The samples from one row to the next. Above 1, the guide is that of a coarser problem.</param>
internal readonly record struct GuideShape(int Samples, int Count, double Stride)
{
    public double RowsPerSample => 1 / Stride;

    public int NeededRows => (int)Math.Ceiling((Count - 1) * RowsPerSample) + 1;

    public int SpareRows => (int)Math.Ceiling((Samples - Count) * RowsPerSample) + 1;
}
