namespace FastFade.Core.Catalogue;

/// <summary>The shapes of the models on one scale: the m = E[R]²/Var R of the Nakagami law that fades as much.</summary>
internal static class EquivalentShape
{
    /// <summary>The models whose law the levels alone can show, with the simplest first.</summary>
    public static readonly IReadOnlyList<ChannelModel> Models =
        [ChannelModel.Rayleigh, ChannelModel.Rice, ChannelModel.Nakagami, ChannelModel.Hoyt];

    /// <summary>The models that have no such shape, since a local mean that moves makes all or much of their fading.</summary>
    public static readonly IReadOnlyList<ChannelModel> OfMovingMean =
        [ChannelModel.Steady, ChannelModel.GammaGamma, ChannelModel.Rain];

    /// <summary>The m that a model can have. Hoyt's least is that of q = 0.01.</summary>
    public static (double Min, double Max) RangeOf(ChannelModel model) => model switch
    {
        ChannelModel.Rice => (1, ChannelSettings.M.Max),
        ChannelModel.Nakagami => (ChannelSettings.M.Min, ChannelSettings.M.Max),
        ChannelModel.Hoyt => (0.5001, 1),
        _ => (1, 1),
    };

    /// <summary>The model's own shape at an m in its range.</summary>
    public static double Of(ChannelModel model, double m)
    {
        if (model == ChannelModel.Hoyt)
        {
            // 1/m = 1 + r², where r = (1 − q²)/(1 + q²) is the imbalance of I and Q.
            double imbalance = Math.Sqrt((1 / m) - 1);
            return Math.Sqrt((1 - imbalance) / (1 + imbalance));
        }

        return model == ChannelModel.Rice ? KFactor(m) : m;
    }

    /// <summary>Rice's K, from m = (K + 1)²/(2K + 1).</summary>
    public static double KFactor(double m) => m - 1 + Math.Sqrt(m * (m - 1));
}
