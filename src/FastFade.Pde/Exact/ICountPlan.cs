using FastFade.Core.Threading;

namespace FastFade.Pde.Exact;

/// <summary>What the exact method must do to find the chances of some counts of faded samples, on any chain.</summary>
internal interface ICountPlan
{
    /// <summary>The steps that a chain takes in all, each on one block of counts.</summary>
    double BlockSteps { get; }

    /// <summary>The most threads that can be of use.</summary>
    int Jobs { get; }

    /// <summary>The doubles that a run holds beside the chain itself.</summary>
    double Doubles(ChainSize size, int threads);

    /// <summary>Entry j − 1 is the chance of a count of at least j, for each j that is wanted.</summary>
    double[] Run(Chain chain, double approach, Backend backend, int threads, ProgressMeter meter);
}
