using FastFade.Core.Problems;

namespace FastFade.Estimators.Gradients;

/// <summary>One relative error for derivatives of different units.</summary>
internal static class GradientError
{
    /// <summary>The largest error over the largest derivative, with each scaled by its parameter's size.</summary>
    public static double Relative(FadeProblem problem, GradientOptions options, IEnumerable<Estimate> derivatives)
    {
        IEnumerable<double> scales = options.Parameters!.Select(parameter => problem.Scale(parameter));
        Estimate[] scaled = [.. derivatives.Zip(scales, (derivative, scale) => derivative.Times(scale))];
        return scaled.Max(each => each.Error) / scaled.Max(each => Math.Abs(each.Value));
    }
}
