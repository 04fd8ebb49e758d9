namespace FastFade.Estimators.Methods;

/// <summary>A pilot that has placed a search's threshold roughly, and that the search's runs may use again.</summary>
internal interface ISetUp
{
    /// <summary>False where it did not get as far as the target.</summary>
    bool HasArrived { get; }

    /// <summary>The logarithm of its threshold on the power.</summary>
    double LogThreshold { get; }

    /// <summary>About the derivative of the logarithm of the chance in that.</summary>
    double Slope { get; }

    long Paths { get; }

    /// <summary>The fewest paths of a later run whose error can be told, if only roughly.</summary>
    long MinRunPaths { get; }
}
