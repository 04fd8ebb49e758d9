namespace FastFade.Core.Threading;

/// <summary>A progress sink that wants to know, before some work starts, how long it is likely to take.</summary>
internal interface IForecastListener
{
    /// <summary>It may be called several times in a run, on one thread at a time.</summary>
    void Expect(double seconds);
}
