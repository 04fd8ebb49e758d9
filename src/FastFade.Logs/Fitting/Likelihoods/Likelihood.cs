using FastFade.Logs.Recordings;

namespace FastFade.Logs.Fitting.Likelihoods;

/// <summary>A model's log-likelihood on a trace, in coordinates that Newton's method finds easy.</summary>
/// <remarks>
/// Times are in sample periods and amplitudes in the trace's RMS. The noise of one step is a coordinate, and the mean power
/// is not, since a finely sampled trace fixes the first far better than it does the power or the rate.
/// </remarks>
internal abstract class Likelihood(Recording trace, TraceMoments moments)
{
    /// <summary>Past this many correlation times, a sample owes nothing to the one before.</summary>
    private const double MaxStepRate = 40;

    /// <summary>The sum of the terms of some samples, each given the one before it, up to a constant.</summary>
    public delegate double Terms(int from, int to);

    public Recording Trace => trace;

    /// <summary>A first guess, from the trace's moments.</summary>
    public abstract double[] Guess { get; }

    /// <summary>The model's parameters, as functions of the coordinates.</summary>
    public abstract ParameterTransform[] Transforms { get; }

    /// <summary>The least value of the last coordinate.</summary>
    public virtual double Min => double.NegativeInfinity;

    /// <summary>Whether earlier samples add nothing to the one before, so that the terms make the whole likelihood.</summary>
    public virtual bool IsFull => true;

    /// <summary>Whether it reads I and Q, and not only their level.</summary>
    public virtual bool ReadsPhase => false;

    /// <summary>What turns the trace's amplitudes into units of its RMS.</summary>
    protected double Scale { get; } = 1 / Math.Sqrt(moments.Power.Mean);

    public abstract Terms At(double[] point);

    /// <summary>A rate times the sample period, from its logarithm.</summary>
    protected static double StepRate(double coordinate) => Math.Min(MaxStepRate, Math.Exp(coordinate));

    protected ParameterTransform PowerTransform(Func<double[], double> relativePower) =>
        ParameterTransform.Positive(Parameter.MeanPower, point => Math.Log(relativePower(point) * moments.Power.Mean));

    protected ParameterTransform RateTransform(Parameter rate, Func<double[], double> logStepRate) =>
        ParameterTransform.Positive(rate, point => logStepRate(point) - Math.Log(trace.SamplePeriod));
}
