namespace FastFade;

/// <summary>Picks the stepper that a caller's options ask for.</summary>
internal static class Steppers
{
    public static Stepper For(FadeProblem problem, SimulationOptions options) =>
        options.Projection == Projection.None ? Stepper.For(problem, options.SchemeInUse)
        : problem.Channel is IqChannel { PowerProcess: null } channel
            ? new ProjectedStepper(problem, channel, options.Projection, options.SchemeInUse)
            : Stepper.ForPower(problem, options.SchemeInUse);
}
