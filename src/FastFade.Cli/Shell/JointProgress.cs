using FastFade.Core.Threading;

namespace FastFade.Cli.Shell;

/// <summary>Shows the mean progress of some jobs that run side by side, on one line.</summary>
internal sealed class JointProgress(ProgressLine line, int jobs)
{
    private readonly double[] shares = new double[jobs];
    private readonly Lock gate = new();
    private double sum;

    public IProgress<double> Of(int job) => new Part(this, job);

    private void Report(int job, double share)
    {
        lock (gate)
        {
            sum += share - shares[job];
            shares[job] = share;
            line.Report(sum / jobs);
        }
    }

    private sealed class Part(JointProgress whole, int job) : IUnthrottledProgress
    {
        public void Report(double value) => whole.Report(job, value);
    }
}
