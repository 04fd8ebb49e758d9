using FastFade.Simd.Lanes;

namespace FastFade.Estimators.Gradients.Malliavin;

/// <summary>
/// One component's Malliavin weights at one time. With ξ its standardised value, the weight of k, θ or β
/// is (∂μ/σ)·ξ + (∂σ/σ)(ξ² − 1). Raising γ is shrinking the component, so its share of that weight is −(μξ/σ + ξ² − 1)/γ.
/// </summary>
internal readonly struct MalliavinWeights
{
    private readonly double scale, offset;
    private readonly double rateByXi, rateBySquare, levelByXi, volatilityBySquare, thresholdByXi, thresholdBySquare;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MalliavinWeights(in GaussianSensitivity at, double volatility, double threshold)
    {
        double inverse = 1 / at.Law.Deviation;
        scale = inverse;
        offset = -at.Law.Offset * inverse;
        rateByXi = at.MeanByRate * inverse;
        rateBySquare = at.LogDeviationByRate;
        levelByXi = at.MeanByLevel * inverse;
        volatilityBySquare = 1 / volatility;
        thresholdByXi = -at.Law.Offset * inverse / threshold;
        thresholdBySquare = -1 / threshold;
    }

    /// <summary>Adds the weights of a value to the sums, in the masked lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add<V>(V value, V mask, ref V rate, ref V level, ref V volatility, ref V threshold)
        where V : unmanaged, ILanes<V>
    {
        V xi = V.Fma(scale, value, offset);
        AddMoments(mask & xi, mask & V.Fma(xi, xi, -1.0), ref rate, ref level, ref volatility, ref threshold);
    }

    /// <summary>The same from ξ and ξ² − 1, or from their expectations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddMoments<V>(V xi, V square, ref V rate, ref V level, ref V volatility, ref V threshold)
        where V : unmanaged, ILanes<V>
    {
        rate = V.Fma(rateByXi, xi, V.Fma(rateBySquare, square, rate));
        level = V.Fma(levelByXi, xi, level);
        volatility = V.Fma(volatilityBySquare, square, volatility);
        threshold = V.Fma(thresholdByXi, xi, V.Fma(thresholdBySquare, square, threshold));
    }
}
