using FastFade.Core.Catalogue;
using FastFade.Core.Dynamics;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace FastFade.Logs.Fitting.Links;

/// <summary>A model's power and shape, fitted to the histogram of the levels by the least Hellinger distance.</summary>
/// <remarks>
/// That is as efficient as maximum likelihood where the model holds, and a few outliers cannot move it far (Beran, 1977).
/// </remarks>
/// <param name="Model">The model.</param>
/// <param name="Power">Its mean power.</param>
/// <param name="M">Its <see cref="EquivalentShape"/>.</param>
/// <param name="Distance">The sum of (√observed − √expected)² over the bins. Four times that is the deviance per sample.</param>
internal sealed record ShapeFit(ChannelModel Model, double Power, double M, double Distance)
{
    /// <summary>Gauss and Newton's method takes under ten steps from the moments' guess.</summary>
    private const int MaxSteps = 40;

    /// <summary>The step of a finite difference, and the move that ends the search. Both are in logarithms.</summary>
    private const double Probe = 1e-5, Negligible = 1e-5;

    /// <summary>Keeps a step finite where the histogram says nothing of a parameter.</summary>
    private const double Ridge = 1e-9;

    private const double DecibelsPerNeper = 4.342944819032518;

    /// <summary>Where 2m was rounded to a whole number, the m before that. Else null.</summary>
    public double? UnroundedM { get; init; }

    public EnvelopeLaw Law => ToChannel(rate: 1, Link.None).StationaryLaw;

    /// <summary>Whether its shape is at an end of the model's range.</summary>
    public bool IsOnBound => EquivalentShape.RangeOf(Model) is var (min, max) && min < max
        && (M <= min * (1 + Probe) || M >= max * (1 - Probe));

    /// <summary>Fits one of the <see cref="Halves"/> of a histogram. Given a fixed m, it fits only the power.</summary>
    public static ShapeFit Of(ChannelModel model, LevelHistogram histogram, int half, double? fixedM = null)
    {
        var (min, max) = fixedM is { } given ? (given, given) : EquivalentShape.RangeOf(model);
        Vector roots = Vector.Build.DenseOfArray(histogram.Shares(half)).PointwiseSqrt();
        (ShapeFit Fit, Vector Gaps) At(double logPower, double logM)
        {
            ShapeFit trial = new(model, Math.Exp(logPower), Math.Clamp(Math.Exp(logM), min, max), 0);
            Vector gaps = roots - Vector.Build.DenseOfArray(histogram.Shares(trial.Law)).PointwiseSqrt();
            return (trial with { Distance = gaps * gaps }, gaps);
        }

        // The logarithm of Nakagami's power has a variance of about 1/(m − 0.4), and a median about 1/3m below that of its mean.
        double guess = Math.Clamp(Math.Pow(DecibelsPerNeper / histogram.Deviation, 2) + 0.4, min, max);
        var best = At((histogram.Median / DecibelsPerNeper) + (1 / (3 * guess)), Math.Log(guess));
        for (int iteration = 0; iteration < MaxSteps; iteration++)
        {
            double logPower = Math.Log(best.Fit.Power);
            double logM = Math.Log(best.Fit.M);
            double inwards = best.Fit.M * best.Fit.M > min * max ? -Probe : Probe;
            Vector ofPower = (best.Gaps - At(logPower + Probe, logM).Gaps) / Probe;
            Vector ofShape = (best.Gaps - At(logPower, logM + inwards).Gaps) / inwards;
            var slopes = Matrix.Build.DenseOfColumnVectors(ofPower, ofShape);
            Vector move = (slopes.TransposeThisAndMultiply(slopes) + (Ridge * Matrix.Build.DenseIdentity(2)))
                .Solve(slopes.TransposeThisAndMultiply(best.Gaps));

            // Clamp the shape's step to its range, and then solve for the power's step given that one.
            move[1] = Math.Clamp(move[1], Math.Log(min) - logM, Math.Log(max) - logM);
            move[0] = ofPower * (best.Gaps - (move[1] * ofShape)) / ((ofPower * ofPower) + Ridge);
            move /= Math.Max(1, move.InfinityNorm());
            var next = best;
            for (; move.InfinityNorm() > Negligible && !(next.Fit.Distance < best.Fit.Distance); move /= 3)
            {
                next = At(logPower + move[0], logM + move[1]);
            }

            if (!(next.Fit.Distance < best.Fit.Distance))
            {
                break;
            }

            best = next;
        }

        return best.Fit;
    }

    /// <summary>The channel with this law. The rate counts only where the link has no spectrum.</summary>
    public Channel ToChannel(double rate, Link link, double gain = 1)
    {
        double? ValueOf(NumberSetting setting) => setting.Parameter switch
        {
            Parameter.MeanPower => gain * Power,
            Parameter.Rate => rate,
            _ => EquivalentShape.Of(Model, M),
        };
        return Channel.Of(Model, ValueOf, link);
    }
}
