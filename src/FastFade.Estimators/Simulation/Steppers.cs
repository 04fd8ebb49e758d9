namespace FastFade;

/// <summary>Picks the stepper that a caller's options ask for.</summary>
internal static class Steppers
{
    public static Stepper For(FadeProblem problem, SimulationOptions options) => Stepper.For(problem, options.SchemeInUse);
}
