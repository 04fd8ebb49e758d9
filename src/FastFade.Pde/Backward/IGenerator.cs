namespace FastFade.Pde.Backward;

/// <summary>A generator L on a grid.</summary>
internal interface IGenerator
{
    /// <summary>The band of I − τL, where τ has one value for the rings below the threshold and one for the rest.</summary>
    double[] ImplicitRows(int inside, double timeInside, double timeOutside);

    /// <summary>The mean of this and the generator of another time.</summary>
    IGenerator AveragedWith(IGenerator other);
}
