using FastFade.Logs.Recordings;

namespace FastFade.Logs.Fitting.Likelihoods;

/// <summary>A model's log-likelihood on a trace, in coordinates that Newton's method finds easy.</summary>
/// <remarks>
/// Times are in sample periods and amplitudes in the trace's RMS. The innovation variance of one step is a coordinate, and the
/// mean power is not, since a finely sampled trace determines it far better than the power or the rate.
/// </remarks>
internal abstract class Likelihood(Recording trace, TraceMoments moments)
{
    /// <summary>Samples this many correlation times apart are independent to double precision.</summary>
    private const double MaxStepRate = 40;

    /// <summary>The log-likelihood of a range of samples, each given the one before it, up to a constant.</summary>
    public delegate double Terms(int from, int to);

    public Recording Trace => trace;

    /// <summary>A first guess, from the trace's moments.</summary>
    public abstract double[] Guess { get; }

    /// <summary>The model's parameters, as functions of the coordinates.</summary>
    public abstract ParameterTransform[] Transforms { get; }

    /// <summary>The least value of the last coordinate.</summary>
    public virtual double Min => double.NegativeInfinity;

    /// <summary>Whether the samples are a Markov chain, so that the terms make the exact likelihood.</summary>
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
