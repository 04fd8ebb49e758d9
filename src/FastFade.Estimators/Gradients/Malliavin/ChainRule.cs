using FastFade.Core.Dynamics;
using FastFade.Core.Problems;

namespace FastFade.Estimators.Gradients.Malliavin;

/// <summary>How some parameters move the equations of I and Q, and the threshold.</summary>
internal sealed class ChainRule(FadeProblem problem, GaussianPair pair, IEnumerable<Parameter> parameters)
{
    public GaussianPair Pair => pair;

    /// <summary>For each parameter, the derivative of each of the <see cref="ProblemParameters.Basic"/> ones in it.</summary>
    public double[][] Directions { get; } = [.. parameters.Select(parameter => problem.Direction(pair, parameter))];

    /// <summary>At K = 0 the line of sight grows as √K, and the chain rule has no finite factor.</summary>
    public bool IsFinite => Directions.All(direction => direction.All(double.IsFinite));
}
