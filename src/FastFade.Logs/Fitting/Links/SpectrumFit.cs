using FastFade.Core.Catalogue;
using FastFade.Core.Dynamics;
using FastFade.Core.Special;

namespace FastFade.Logs.Fitting.Links;

/// <summary>A spectrum's rate or frequency, fitted to a periodogram by Whittle's likelihood.</summary>
/// <remarks>White noise may lie over the fading, from the receiver or from rounding. It is no part of the channel.</remarks>
/// <param name="Family">The spectrum's shape.</param>
/// <param name="HalfTime">The lag at which the scattered power's correlation falls to 1/2.</param>
/// <param name="Noise">The noise's share of the variance.</param>
/// <param name="Deviance">−2 times the logarithm of the likelihood, up to a constant.</param>
/// <param name="IsOnBound">Whether the time is at an end of the range that was searched.</param>
internal sealed record SpectrumFit(SpectrumShape Family, double HalfTime, double Noise, double Deviance, bool IsOnBound)
{
    /// <summary>In the logarithm: a scan's step, narrower than a spectrum's edge, and the two searches' tolerances.</summary>
    private const double ScanStep = 0.04, TimePrecision = 2e-4, NoisePrecision = 0.005;

    /// <summary>The rate B, the largest Doppler shift, or a Gaussian spectrum's standard deviation.</summary>
    public double DopplerScale => DopplerScaleTimesHalfTime(Family) / HalfTime;

    public Parameter Parameter => Family switch
    {
        SpectrumShape.Exponential => Parameter.Rate,
        SpectrumShape.Gaussian => Parameter.DopplerSigmaHz,
        _ => Parameter.DopplerHz,
    };

    /// <summary>The Doppler shift of a line of sight, over the largest one. Levels do not show its sign.</summary>
    public double SightShare { get; init; }

    public double SightHz => SightShare * DopplerScale;

    public Link Link => Family switch
    {
        SpectrumShape.Exponential => Link.None,
        SpectrumShape.Clarke => new() { Spectrum = Spectrum.Clarke(DopplerScale), LineOfSightDopplerHz = SightHz },
        SpectrumShape.Flat => new() { Spectrum = Spectrum.Flat(DopplerScale), LineOfSightDopplerHz = SightHz },
        _ => new() { Spectrum = Spectrum.Gaussian(DopplerScale) },
    };

    /// <summary>The shortest resolvable half-time: at the Nyquist frequency, or where neighbours correlate by 1%.</summary>
    public static double MinHalfTime(SpectrumShape family, double samplePeriod) =>
        samplePeriod * DopplerScaleTimesHalfTime(family) / (family == SpectrumShape.Exponential ? Math.Log(100) : 0.5);

    /// <param name="family">The spectrum's shape.</param>
    /// <param name="shape">The law of the levels, on which the power's correlation depends.</param>
    /// <param name="periodogram">The trace.</param>
    /// <param name="half">The part of it to fit.</param>
    /// <param name="times">The range of the half-time.</param>
    /// <param name="noises">The range of the noise's share.</param>
    /// <param name="sightShare">The <see cref="SightShare"/>.</param>
    /// <param name="precision">That of the half-time's logarithm.</param>
    public static SpectrumFit Of(
        SpectrumShape family,
        ShapeFit shape,
        Periodogram periodogram,
        int half,
        (double Min, double Max) times,
        (double Min, double Max) noises,
        double sightShare = 0,
        double precision = TimePrecision)
    {
        var (powers, overlaps) = periodogram.Of(half);
        double mean = powers.Average();
        double floor = periodogram.Floor;
        powers = Array.ConvertAll(powers, power => floor + (mean > 0 ? power / mean : 0));
        SpectrumFit At(double logTime)
        {
            SpectrumFit trial = new(family, Math.Exp(logTime), noises.Min, 0, IsOnBound: false) { SightShare = sightShare };
            double[] expected = periodogram.Expected(trial.Correlation(shape, periodogram.ReadsPhase), overlaps);
            var (logNoise, misfit) = GoldenSection.Min(
                each => Misfit(powers, expected, Math.Exp(each) - floor, floor),
                Math.Log(floor + noises.Min),
                Math.Log(floor + noises.Max),
                NoisePrecision);
            return trial with { Noise = Math.Exp(logNoise) - floor, Deviance = 2 * periodogram.IndependentSegments * misfit };
        }

        double low = Math.Log(times.Min);
        double high = Math.Log(times.Max);
        double best = GoldenSection.Scan(logTime => At(logTime).Deviance, low, high, ScanStep, precision).At;
        return At(best) with { IsOnBound = Math.Min(best - low, high - best) < 2 * TimePrecision };
    }

    /// <summary>The correlation of the scattered gain, or of the power, as a function of the lag.</summary>
    /// <remarks>
    /// <see cref="Channel.PowerAutocorrelation"/> gives the power's too, but rounds differently, which would move stored fits.
    /// It also finds the variance again at every lag.
    /// </remarks>
    public Func<double, double> Correlation(ShapeFit shape, bool ofGain)
    {
        Func<double, double> ofScattering = GainCorrelation();

        // A line of sight beats with the scattering, which puts the gain's own correlation into the power's.
        double k = ChannelSettings.ShapeOf(shape.Model) == ChannelSettings.KFactor ? EquivalentShape.KFactor(shape.M) : 0;
        double OfPower(double rho, double lag) => rho * (rho + (2 * k * double.CosPi(2 * SightHz * lag))) / (1 + (2 * k));
        return ofGain ? ofScattering : lag => OfPower(ofScattering(lag), lag);
    }

    /// <summary>The correlation of the scattered gain alone.</summary>
    public Func<double, double> GainCorrelation()
    {
        Spectrum? spectrum = Link.Spectrum;
        return lag => spectrum?.Correlation(lag).Real ?? Math.Exp(-DopplerScale * lag / 2);
    }

    /// <summary>From e^(−Bτ), J0(2πfτ)², sinc(2πfτ)² and e^(−4π²σ²τ²), each set to 1/2.</summary>
    private static double DopplerScaleTimesHalfTime(SpectrumShape family) => family switch
    {
        SpectrumShape.Exponential => Math.Log(2),
        SpectrumShape.Clarke => 1.12636 / Math.Tau,
        SpectrumShape.Flat => 1.39156 / Math.Tau,
        _ => Math.Sqrt(Math.Log(2)) / Math.Tau,
    };

    /// <summary>Σ (log S + I/S) at the best scale of S, up to a constant.</summary>
    private static double Misfit(double[] powers, double[] expected, double noise, double floor)
    {
        double logs = 0, ratios = 0;
        for (int k = 0; k < powers.Length; k++)
        {
            double model = ((1 - noise) * expected[k]) + noise + floor;
            logs += Math.Log(model);
            ratios += powers[k] / model;
        }

        return logs + (powers.Length * Math.Log(ratios / powers.Length));
    }
}
