namespace FastFade;

/// <summary>The uses of random numbers besides the main paths. A seed's results depend on these values.</summary>
internal enum Draws
{
    Pilot,
    Resampling,
    Splitting,
    Leaps,
}
