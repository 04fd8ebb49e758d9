namespace FastFade;

/// <summary>One point that an optimisation visited.</summary>
public sealed class Iterate
{
    internal Iterate(IReadOnlyList<double> values, Estimate mean)
    {
        Values = values;
        Mean = mean;
    }

    /// <summary>The parameters, in the order that they were given.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>E[Z] there, as that iteration estimated it.</summary>
    public Estimate Mean { get; }
}
