namespace FastFade.Tests;

/// <summary>Progress that is handled at once, on the reporting thread.</summary>
internal sealed class Listener(Action<double> report) : IProgress<double>
{
    public void Report(double value) => report(value);
}
