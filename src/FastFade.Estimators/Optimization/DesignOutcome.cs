namespace FastFade;

/// <summary>Why an optimisation stopped.</summary>
public enum DesignOutcome
{
    /// <summary>It met the target, or found a minimum, inside the bounds.</summary>
    Found,

    /// <summary>It did so with some parameter on a bound.</summary>
    OnBound,

    /// <summary>It stopped getting closer to the target, at a bound or at an extreme of the mean.</summary>
    Unreachable,

    /// <summary>The paths or the iterations ran out first.</summary>
    Unfinished,
}
